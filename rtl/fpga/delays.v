// Wires that tell ABC how late a block RAM answers and how early it needs its inputs, routing
// included. Without them it spends that time on saving LUTs. ecp5.ys removes them afterwards.
(* abc9_box, blackbox *)
module ram_output (input A, output Y);
  specify
    (A => Y) = 4600;
  endspecify
endmodule

(* abc9_box, blackbox *)
module ram_input (input A, output Y);
  specify
    (A => Y) = 1200;
  endspecify
endmodule
