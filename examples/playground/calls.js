// Calls into a Web Worker that can be cancelled, and that report progress and notes on the way.

/** In the worker: answers calls of the given functions, each of which takes an argument and run options. */
export function serveCalls(functions) {
  const running = new Map();
  self.onmessage = async ({ data: { id, name, argument } }) => {
    if (name === undefined) return running.get(id)?.abort();
    running.set(id, new AbortController());
    try {
      const result = await functions[name](argument, {
        signal: running.get(id).signal,
        onProgress: (progress) => self.postMessage({ id, progress }),
        onNote: (note) => self.postMessage({ id, note }),
      });
      self.postMessage({ id, result });
    } catch (error) {
      self.postMessage({ id, failure: error.message });
    } finally {
      running.delete(id);
    }
  };
}

/** On the page: returns a function that calls one of the worker's, with the same options as Stemma's own. */
export function connect(worker) {
  let lastId = 0;
  return (name, argument, { signal, onProgress, onNote } = {}) => {
    const id = ++lastId;
    const over = new AbortController();
    const until = { signal: over.signal };
    return new Promise((resolve, reject) => {
      const listen = ({ data }) => {
        if (data.id !== id) return;
        if (data.progress) onProgress?.(data.progress);
        else if (data.note) onNote?.(data.note);
        else if ('failure' in data) reject(new Error(data.failure));
        else resolve(data.result);
      };
      const cancel = () => {
        worker.postMessage({ id });
        reject(signal.reason);
      };
      signal?.throwIfAborted();
      signal?.addEventListener('abort', cancel, until);
      worker.addEventListener('message', listen, until);
      worker.addEventListener('error', () => reject(new Error('The worker failed. Reload the page.')), until);
      worker.postMessage({ id, name, argument });
    }).finally(() => over.abort());
  };
}
