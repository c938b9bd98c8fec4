"""Sets Python's Number beside mpmath. Prints a Markdown table of the least CPU times of several runs."""

import time
import timeit

import mpmath
import numpy as np

import grossone
from grossone import G


def microseconds(statement: str, count: int, **names: object) -> float:
    runs = timeit.repeat(statement, timer=time.process_time, repeat=15, number=count, globals=names)
    return min(runs) / count * 1e6


def main() -> None:
    digits = np.random.default_rng(1).random((2, 30, 30))
    own = dict(a=1.1 + 0.3 / G, b=1.47 + 0.31 / G, m=digits[0] + digits[1] / G, sin=grossone.sin)
    peer = dict(a=mpmath.mpf(1.1), b=mpmath.mpf(1.47), m=np.frompyfunc(mpmath.mpf, 1, 1)(digits[0]), sin=mpmath.sin)
    print("| Operation | `Number`, µs | mpmath, µs | Ratio |\n|---|---|---|---|")
    with grossone.using(terms=3):
        for statement, count in [("a + b", 5000), ("a * b", 5000), ("a / b", 5000), ("sin(a)", 2000), ("m @ m", 1)]:
            ours, theirs = microseconds(statement, count, **own), microseconds(statement, count, **peer)
            print(f"| `{statement}` | {ours:,.2f} | {theirs:,.2f} | {ours / theirs:.2f} |")


if __name__ == "__main__":
    main()
