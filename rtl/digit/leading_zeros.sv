// Counts the zeros above the highest one, with a tree; Width if there is none.
module leading_zeros #(
    parameter int Width = 8
) (
    input  logic [Width-1:0]           value_i,
    output logic [$clog2(Width+1)-1:0] count_o
);

  localparam int Levels = $clog2(Width + 1);
  localparam int Padded = 2 ** Levels;

  // Bit i of `any` says whether the 2^k bits from i down hold a one, and bit i of `count` is bit j of
  // the count in twice as many. Whole vectors are quick to simulate, and synthesis keeps only the
  // bits that lead to the top one.
  for (genvar k = 0; k < Levels; k++) begin : g_level
    logic [Padded-1:0] any;
    if (k == 0) begin : g_bits
      assign any = {value_i, {Padded - Width{1'b1}}};
    end else begin : g_windows
      assign any = g_level[k-1].any | g_level[k-1].any << 2 ** (k - 1);
    end

    for (genvar j = 0; j <= k; j++) begin : g_bit
      logic [Padded-1:0] count;
      if (j == k) begin : g_new
        assign count = ~any;
      end else begin : g_chosen
        assign count = (any & g_level[k-1].g_bit[j].count) |
                       (~any & g_level[k-1].g_bit[j].count << 2 ** k);
      end
      if (k == Levels - 1) begin : g_root
        logic [Padded-2:0] unused_windows;
        assign {count_o[j], unused_windows} = count;
      end
    end
  end

endmodule
