/**
 * How much of a value unknown code is taken to reach.
 * - `all`: every field and every public method, at any depth. This is what code that cannot be read may reach.
 * - `fields`: every field at any depth, and no function. This is what a recursive copy reaches.
 * - `full`: its data and its functions. A class's methods count only if untyped code calls one by that name, or a computed one.
 * - `data`: the inside of a class instance. Functions, and what a further instance keeps private, count only by name.
 * - `incoming`: as `full`, for a value that a library hands over. What its wrapper holds counts once that is read.
 * - `api`: everything that is not private.
 * - `indexed`: every member, as a computed key reads them.
 
 * - `surface`: what a computed type can name. That stops at other named types, which keep their declarations.
 */
export type Reach = "all" | "fields" | "full" | "data" | "incoming" | "api" | "indexed" | "surface";
