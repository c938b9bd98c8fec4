// Reads a program image, as `grossone asm` and `grossone solve --image` write it, number by number.
// docs/command-line.md gives the format.
module bench_image;

  localparam logic [63:0] Magic = 64'h0a1a0a0d_5352477f;
  localparam logic [63:0] FnvBasis = 64'hcbf29ce4_84222325;
  localparam logic [63:0] FnvPrime = 64'h00000100_000001b3;

  int file;

  task automatic take(input int bytes, output logic [127:0] number);
    int next;
    number = '0;
    for (int i = 0; i < bytes; i++) begin
      next = $fgetc(file);
      if (next < 0) $fatal(1, "the image ends too soon");
      number[8*i+:8] = next[7:0];
    end
  endtask

  // Checks the whole file, and leaves it at the first number after the version.
  task automatic open(input string path);
    logic [127:0] number;
    logic [63:0]  hash, last;
    int           next;
    file = $fopen(path, "rb");
    if (file == 0) $fatal(1, "cannot read %s", path);
    take(8, number);
    if (number != 128'(Magic)) $fatal(1, "%s is not a program image; `grossone asm` makes one", path);
    // The checksum is the last eight bytes, so the hash runs eight bytes behind the reading.
    {hash, last} = {FnvBasis, Magic};
    next = $fgetc(file);
    while (next >= 0) begin
      hash = (hash ^ 64'(last[7:0])) * FnvPrime;
      last = {next[7:0], last[63:8]};
      next = $fgetc(file);
    end
    if (hash != last) $fatal(1, "%s is damaged: its checksum does not match", path);
    $fclose(file);
    file = $fopen(path, "rb");
    take(12, number);
    if (number[95:64] != 1) $fatal(1, "%s is an image of version %0d, not 1", path, number[95:64]);
  endtask

endmodule
