import { ts } from "../../../model/compiler.ts";
import { isClientFile } from "../../../model/directives.ts";
import { symbolAt } from "../../../model/types.ts";
import type { WalkContext } from "../context.ts";

/** Whether the props of an element are serialised on their way from the server to a client component. */
export function crossesToClient(flow: WalkContext, element: ts.JsxOpeningLikeElement): boolean {
  const home = symbolAt(flow.checker, element.tagName)?.valueDeclaration?.getSourceFile();
  return home !== undefined && isClientFile(home) && !isClientFile(element.getSourceFile());
}
