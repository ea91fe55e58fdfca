// A task in a worker of its own.

const compiled = fetch(new URL("mi.wasm", import.meta.url)).then(async (response) => {
  if (!response.ok) throw new Error(`mi.wasm: HTTP status ${response.status}`);
  return WebAssembly.compile(await response.arrayBuffer());
});

export class Job {
  #worker = new Worker(new URL("worker.js", import.meta.url), { type: "module" });
  #isStopped = false;

  /**
   * @param {import("./worker.js").Task} task
   * @param {(news: import("./worker.js").News) => void} listen
   */
  constructor(task, listen) {
    /** @type {typeof listen} */
    const pass = (news) => {
      if (this.#isStopped) return;
      if (news.type === "done" || news.type === "question") this.stop();
      listen(news);
    };
    /** @param {string} reason */
    const fail = (reason) => {
      pass({ type: "diagnostic", diagnostic: { severity: "error", message: `mi could not be loaded: ${reason}` } });
      pass({ type: "done" });
    };
    this.#worker.onmessage = ({ data }) => pass(data);
    this.#worker.onerror = (event) => fail(event.message ?? "worker.js did not start");
    compiled.then((module) => this.#worker.postMessage({ module, task })).catch((error) => fail(error.message));
  }

  /**
   * Goes on after a pause.
   * @param {number} wanted How many answers to find in all.
   */
  resume(wanted) {
    this.#worker.postMessage(wanted);
  }

  stop() {
    this.#isStopped = true;
    this.#worker.terminate();
  }
}
