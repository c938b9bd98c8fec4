// A second top module beside the test bench. It spoils a signal of the core, to show that the bench
// notices.
module plant_x;
  initial begin
    #1000;
    // One bit of each digit that the program outputs.
    if ($test$plusargs("x_digit"))
      force grossone_bench.u_grossone.u_core.u_output_queue.u_entries.write_data_i[3] = 1'bx;
    if ($test$plusargs("z_ready")) force grossone_bench.wready = 1'bz;
  end
endmodule
