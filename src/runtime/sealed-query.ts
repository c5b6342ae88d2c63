// sealify support module, format 2: query caches. It is yours to keep; sealify never overwrites it.
import { SEALED, create, prototypeOf } from "./sealed.ts";

type Fields = Record<PropertyKey, unknown>;

/** TanStack Query stops comparing at this depth. */
const DEEPEST = 500;

/**
 * For `structuralSharing`: `next`, with the parts that equal those of `last` taken from there. The default does that
 * for plain objects and arrays only, and would take each variant for new.
 */
export function shareEqual(last: unknown, next: unknown): unknown {
  return share(last, next, 0);
}

function share(last: unknown, next: unknown, depth: number): unknown {
  if (last === next) return last;
  const kind = kindOf(next);
  if (!kind || kind !== kindOf(last) || depth > DEEPEST) return next;
  const [before, now] = [last as Fields, next as Fields];
  const isVariant = now[SEALED] === "variant";
  const copy = (kind === "list" ? [] : isVariant ? create(prototypeOf(now)) : {}) as Fields;
  const keys = Object.keys(now);
  let isEqual =
    keys.length === Object.keys(before).length &&
    (isVariant ? prototypeOf(before) === prototypeOf(now) : !before[SEALED]);
  for (const key of keys) {
    const value = share(before[key], now[key], depth + 1);
    copy[key] = value;
    isEqual = isEqual && value === before[key] && Object.prototype.hasOwnProperty.call(before, key);
  }
  return isEqual ? last : copy;
}

function kindOf(value: unknown): "list" | "object" | undefined {
  if (Array.isArray(value)) return Object.keys(value).length === value.length ? "list" : undefined;
  if (Object.prototype.toString.call(value) !== "[object Object]") return undefined;
  const prototype: unknown = prototypeOf(value);
  const isData = prototype === null || prototype === Object.prototype || (value as Fields)[SEALED] === "variant";
  return isData ? "object" : undefined;
}
