; Example 2 of the paper: the product of two infinite numbers.
start:
  ld   r1, =14.3G^56.2 5.4G^0
  ld   r2, =6.23G^3 1.5G^-4.1
  mul  r3, r2, r1
  out  r3
  halt
