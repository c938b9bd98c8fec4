// Whether a power is one of 0, -1, ..., -127, and which, without a division. The unit is 16 times
// an odd number, so those powers differ in their bits 4 to 10, which select the only candidate.
module degree_finder (
    input  record_pkg::power_t power_i,
    output logic               whole_o,
    output logic [6:0]         degree_o
);

  // Each entry is a degree, and the bits of its power that are not copies of the sign.
  function automatic logic [128*32-1:0] candidates(input integer unit);
    candidates = '0;
    for (int n = 0; n < 128; n++) candidates[32*((-n*unit/16)&127)+:32] = {7'(n), 25'(-n * unit)};
  endfunction

  localparam logic [128*32-1:0] Candidates = candidates(isa_pkg::PowerUnit);

  logic [24:0] low;
  assign {degree_o, low} = Candidates[{power_i[10:4], 5'b0}+:32];
  assign whole_o         = power_i == {{15{power_i[10:4] != '0}}, low};

endmodule
