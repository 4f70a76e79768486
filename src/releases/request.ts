import * as z from "zod/mini";
import { refusal, type Service } from "./release.ts";

const MOST_BYTES = 64 * 1024 * 1024;

const checkAddress = "check the address, which `--index-url` sets, or try again later";

export const sha256 = () => z.string().check(z.regex(/^[0-9a-f]{64}$/i));
export const webAddress = () => z.string().check(z.regex(/^https?:\/\/\S+$/));

/** Asks a service for JSON of a known shape. Undefined means that it has no such thing. */
export async function request<Reply>(
  service: Service,
  steps: readonly string[],
  shape: z.ZodMiniType<Reply>,
  query: Readonly<Record<string, string>> = {},
): Promise<Reply | undefined> {
  const url = new URL(service.address);
  // An address may be given with or without the first step: `/pypi` or `/v1`.
  const base = url.pathname.replace(/\/+$/, "").replace(new RegExp(`/${steps[0]}$`), "");
  url.pathname = [base, ...steps.map((step) => encodeURIComponent(step).replaceAll("%3A", ":"))].join("/");
  for (const [name, value] of Object.entries(query)) url.searchParams.set(name, value);
  const text = await download(service, url);
  if (text === undefined) return undefined;

  const badReply = (problem: string) =>
    refusal("release/bad-reply", service.file, `the reply from ${shown(url)} ${problem}`, checkAddress);
  let data: unknown;
  try {
    data = JSON.parse(text);
  } catch {
    throw badReply("is not JSON");
  }
  const result = z.safeParse(shape, data);
  if (result.success) return result.data;
  const field = result.error.issues[0]?.path.join(".");
  throw badReply(`is not what ${service.title} documents${field ? `: \`${field}\` is missing or wrong` : ""}`);
}

/** An address without its password. */
function shown(url: URL): string {
  return url.origin + url.pathname;
}

async function download(service: Service, url: URL): Promise<string | undefined> {
  const unreachable = (message: string, help = checkAddress) =>
    refusal("release/unreachable", service.file, message, help);
  const headers: Record<string, string> = { accept: "application/json", "user-agent": "iog-flake" };
  let status: number;
  let body: Buffer | undefined;
  try {
    if (url.username) {
      const login = decodeURIComponent(`${url.username}:${url.password}`);
      headers.authorization = `Basic ${Buffer.from(login).toString("base64")}`;
    }
    const response = await fetch(shown(url) + url.search, { headers, signal: service.deadline });
    status = response.status;
    if (response.ok) body = await readAtMost(response);
    else await response.body?.cancel();
  } catch (cause) {
    if (service.deadline.aborted) {
      const message = `${service.title} did not answer within ${service.seconds} s at ${shown(url)}`;
      throw unreachable(message, "try again, or allow more time with `--timeout SECONDS`");
    }
    throw unreachable(`cannot reach ${service.title} at ${shown(url)}: ${reasonOf(cause)}`);
  }
  if (status === 404) return undefined;
  if (status >= 300) throw unreachable(`${service.title} answered with status ${status} at ${shown(url)}`);
  if (!body)
    throw refusal("release/bad-reply", service.file, `the reply from ${shown(url)} is too large`, checkAddress);
  return body.toString("utf8");
}

async function readAtMost({ body }: Response): Promise<Buffer | undefined> {
  const chunks: Uint8Array[] = [];
  let size = 0;
  for await (const chunk of body ?? []) {
    size += chunk.length;
    if (size > MOST_BYTES) return undefined;
    chunks.push(chunk);
  }
  return Buffer.concat(chunks);
}

/** `fetch` itself says only "fetch failed". */
function reasonOf(failure: unknown): string {
  const cause = failure instanceof Error && failure.cause instanceof Error ? failure.cause : failure;
  if (!(cause instanceof Error)) return String(cause);
  return cause.message || ("code" in cause ? String(cause.code) : cause.name);
}
