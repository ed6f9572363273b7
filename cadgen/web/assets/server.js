// Asking the server. Aborting the signal also stops the work there.

export class Refusal extends Error {
  constructor(message, key = null) {
    super(message);
    this.key = key; // of the input at fault
  }
}

// `form` is json, text or blob. Null if the signal was aborted, however late.
export async function ask(path, entry, form, signal) {
  try {
    const headers = { "Content-Type": "application/json" };
    const response = await fetch(path, { method: "POST", headers, body: JSON.stringify(entry), signal });
    if (!response.ok) throw await refusalIn(response);
    const answer = await response[form]();
    return signal.aborted ? null : answer;
  } catch (error) {
    if (signal.aborted) return null;
    throw error instanceof Refusal ? error : new Refusal("The server does not answer. Is cadgen serve still running?");
  }
}

async function refusalIn(response) {
  if (response.headers.get("Content-Type") !== "application/json") return new Refusal(await response.text());
  const { message, key } = await response.json();
  return new Refusal(message, key);
}

// False if the signal was aborted meanwhile.
export async function pause(milliseconds, signal) {
  await new Promise((resolve) => setTimeout(resolve, milliseconds));
  return !signal.aborted;
}
