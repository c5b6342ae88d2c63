import picomatch from "picomatch";
import type { Suggestion } from "../../model/answers.ts";

/** Packages that clone, proxy, persist or inspect what they hold. No answer could be right for them, so none is asked for. */
const PLAIN_DATA = `
  redux redux-* react-redux @reduxjs/* reselect @ngrx/* @ngxs/* immer use-immer mutative mobx mobx-* valtio
  vue vue-* @vue/* pinia vuex solid-js svelte
  react-hook-form @hookform/* formik final-form react-final-form @angular/forms @mantine/form @tanstack/*-form
  @tanstack/form-core zod yup joi ajv valibot superstruct io-ts class-validator class-transformer
  klona rfdc clone clone-deep fast-copy deepmerge deepmerge-ts superjson devalue flatted comlink dexie idb idb-keyval
  localforage node-cache mongoose mongodb sequelize typeorm`;

/** Of these, whatever hands values on untouched is listed as doing so. The rest looks inside, or copies. */
const NO_OTHER_CARRIERS = `lodash lodash-es lodash.* underscore ramda remeda es-toolkit radash node`;

const [wantsPlain, hasNoOtherCarrier] = [PLAIN_DATA, NO_OTHER_CARRIERS].map((names) =>
  picomatch(names.trim().split(/\s+/)),
);

/** Whether what is known of a package leaves room for an answer. */
export function mayBeAsked(owner: string, answer: Suggestion): boolean {
  return owner !== "standard" && !wantsPlain!(owner) && !(answer === "carriers" && hasNoOtherCarrier!(owner));
}

const CHANGING = /(^|\.)(assign\w*|defaults\w*|extend\w*|fill|merge\w*|pull\w*|remove|reverse|set\w*|unset|update\w*)$/;

/** Whether a helper of those packages writes into its first argument. */
export function changesArgument(owner: string, name: string): boolean {
  return owner !== "node" && hasNoOtherCarrier!(owner) && CHANGING.test(name);
}
