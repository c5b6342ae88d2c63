// The parts of the API that run on the main thread. None of them loads the compiler.
export { proposeConfig } from "../write/config-groups.ts";
export { runTests } from "../guard/command.ts";
export { applyTested } from "../guard/tested.ts";
export { count } from "../report/escape.ts";
export { renderMarkdown } from "../report/markdown.ts";
export { inquiryLines, whyLines } from "../report/questions.ts";
export { summaryLines } from "../report/summary.ts";
export { scanLines, warningLines } from "../report/terminal.ts";
export { apply, refuseDirty, toPatch } from "../write/apply.ts";
