// Counts the zeros above the highest one, by halving; Width if there is none.
module leading_zeros #(
    parameter int Width = 8
) (
    input  logic [Width-1:0]           value_i,
    output logic [$clog2(Width+1)-1:0] count_o
);

  localparam int Levels = $clog2(Width + 1);
  localparam int Padded = 2 ** Levels;

  // Bit i of level k says whether the 2^k bits from i down hold a one. Each level is known before
  // any choice is made, and gives one bit of the count from the window that the higher bits select.
  for (genvar k = 0; k < Levels; k++) begin : g_level
    logic [Padded-1:0] any;
    logic [Levels-1:0] higher_bits, count;
    if (k == 0) begin : g_bits
      assign any = {value_i, {Padded - Width{1'b1}}};
    end else begin : g_windows
      assign any = g_level[k-1].any | g_level[k-1].any << 2 ** (k - 1);
    end
    if (k == Levels - 1) begin : g_highest
      assign higher_bits = '0;
    end else begin : g_lower
      assign higher_bits = g_level[k+1].count;
    end
    assign count = higher_bits | Levels'(!any[~higher_bits]) << k;
  end
  assign count_o = g_level[0].count;

endmodule
