// Runs the trace processor of Perfetto's web page, in the folder that the argument names, under
// Node.js. Requests come from the standard input, and the replies go to the standard output.
const fs = require("fs");
const vm = require("vm");

process.chdir(process.argv[2]);
const replies = [];
const port = { postMessage: (bytes) => replies.push(bytes) };

// As much of a browser's worker as the trace processor needs.
const worker = {
  WorkerGlobalScope: class {},
  XMLHttpRequest: class {
    open(_method, name) { this.response = fs.readFileSync(name); }
    send() {}
  },
  location: { href: "" },
  console: new console.Console(process.stderr),
  TextDecoder, Uint8Array, performance, setTimeout,
};
worker.self = worker;
vm.runInNewContext(fs.readFileSync("engine_bundle.js", "utf8"), worker);
worker.onmessage({ data: port });

// The trace processor has started by the time that Node.js has nothing left to do.
process.once("beforeExit", () => {
  port.onmessage({ data: fs.readFileSync(0) });
  process.stdout.write(Buffer.concat(replies));
});
