// Asks the preview's server. Its routes are in routes.py.

export async function call(route, request = {}) {
  const response = await fetch(route, { method: "POST", body: JSON.stringify(request) }).catch(() => {
    throw new Error("The preview's server does not answer; your text is still here.");
  });
  const result = await response.json();
  if (!response.ok) throw new Error([result.message, result.hint].filter(Boolean).join("; "));
  return result;
}
