// The text of a snapshot's values. Each language's fixed code has the same functions.
import { clamp } from "../model/values.js";

export const CHECKSUM_BASE = 131;
export const CHECKSUM_MODULUS = 1_000_000_007;

export function checksum(text: string): number {
  let sum = 0;
  for (let index = 0; index < text.length; index++)
    sum = (sum * CHECKSUM_BASE + text.charCodeAt(index)) % CHECKSUM_MODULUS;
  return sum;
}

/** Each UTF-16 unit but an ASCII letter or digit becomes `%` and four hex digits. */
export function escape(text: string): string {
  return text.replace(
    /[^A-Za-z0-9]/g,
    (unit) => `%${unit.charCodeAt(0).toString(16).padStart(4, "0")}`,
  );
}

export function unescape(text: string): string | null {
  if (/%(?![0-9a-f]{4})/.test(text)) return null;
  return text.replace(/%(....)/g, (_, hex: string) => String.fromCharCode(parseInt(hex, 16)));
}

/** The 64 bits in hex, without leading zeros. Every NaN has the same. */
export function toBits(value: number): string {
  return Number.isNaN(value)
    ? "7ff8000000000000"
    : (new BigUint64Array(Float64Array.of(value).buffer)[0]?.toString(16) ?? "");
}

export function fromBits(text: string): number | null {
  if (!/^[0-9a-f]{1,16}$/.test(text)) return null;
  return new Float64Array(BigUint64Array.of(BigInt(`0x${text}`)).buffer)[0] ?? null;
}

export function readLong(text: string): number | null {
  return /^-?\d{1,18}$/.test(text) ? Number(text) + 0 : null;
}

export function readInt(text: string): number | null {
  const value = readLong(text);
  return value !== null && value === clamp(value) ? clamp(value) : null;
}
