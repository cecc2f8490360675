// Keeps one view fresh, without loading a busy controller.

const INTERVAL_MS = 1000;
const LONGEST_INTERVAL_MS = 15_000;

/** A request is followed by a pause of at least this many times its length. */
const REST_FACTOR = 10;

/**
 * Returns a function that starts over at once, and drops the answer still on its way.
 * @template T
 * @param {(signal: AbortSignal) => Promise<T>} read
 * @param {(value: T) => void} onValue
 * @param {(message: string) => void} onError
 */
export function poller(read, onValue, onError) {
  let current = new AbortController();
  let timer = 0;

  async function refresh() {
    current.abort();
    clearTimeout(timer);
    if (document.hidden) {
      return;
    }
    current = new AbortController();
    const { signal } = current;
    const started = performance.now();
    const [result] = await Promise.allSettled([read(signal)]);
    if (signal.aborted) {
      return;
    }
    const rest = (performance.now() - started) * REST_FACTOR;
    timer = setTimeout(refresh, Math.min(Math.max(INTERVAL_MS, rest), LONGEST_INTERVAL_MS));
    if (result.status === 'fulfilled') {
      onValue(result.value);
    } else {
      onError(result.reason.message);
    }
  }

  document.addEventListener('visibilitychange', refresh);
  return refresh;
}
