// Files that a framework finds by their path.
import path from "node:path";
import { isInside } from "../../load/paths.ts";
import type { Project } from "../../load/project.ts";
import { ts } from "../../model/compiler.ts";
import { cached } from "../../model/maps.ts";
import { isStoryFile, isTestFile } from "../../model/test-files.ts";

/** The folders in which each framework takes every file for a route. They may also stand in `src`. */
const ROUTED: Readonly<Record<string, readonly string[]>> = {
  next: ["pages"],
  gatsby: ["pages", "api"],
  astro: ["pages"],
  "@docusaurus/core": ["pages"],
  "expo-router": ["app"],
  "@remix-run/react": ["app/routes"],
  "@react-router/fs-routes": ["app/routes"],
  "@tanstack/react-router": ["routes"],
  "@solidjs/start": ["routes"],
  nuxt: ["pages", "plugins", "middleware", "server/api", "server/routes", "server/middleware", "server/plugins"],
};
const APP_ROUTER_FILE =
  /(^|\/)app\/(.*\/)?(page|layout|route|template|default|loading|(global-)?(error|not-found)|forbidden|unauthorized|sitemap|robots|manifest|((apple-)?icon|(opengraph|twitter)-image)\d*)\.tsx?$/;
const APP_ROUTER_EXPORT = /^(default|GET|HEAD|POST|PUT|PATCH|DELETE|OPTIONS)$/;
const NEXT_ROOT_FILE = /^(middleware|proxy|instrumentation(-client)?|mdx-components)\.tsx?$/;
const SVELTE_KIT_FILE = /\/\+(page|layout|server)(\.server)?\.ts$/;

interface Application {
  framework: string;
  /** The package's folder, or its `src`. */
  folder: string;
}
const applications = new WeakMap<Project, Application[]>();

function applicationsOf(project: Project): Application[] {
  return cached(applications, project, () => {
    const { packages, files } = project.repository;
    const declared = packages.flatMap(({ folder, manifest }) =>
      Object.keys({ ...manifest.dependencies, ...manifest.devDependencies })
        .filter((name) => Object.hasOwn(ROUTED, name))
        .map((framework) => ({ framework, folder })),
    );
    // In some workspaces an application has no manifest of its own.
    const configured = [...files]
      .filter((file) => /\/next\.config\.\w+$/.test(file))
      .map((file) => ({ framework: "next", folder: path.posix.dirname(file) }));
    return [...declared, ...configured].flatMap((one) => [one, { ...one, folder: path.posix.join(one.folder, "src") }]);
  });
}

/** The folder around a path in which a new file would become a route. */
export function routedFolderOf(project: Project, fileName: string): string | undefined {
  return applicationsOf(project)
    .flatMap(({ framework, folder }) => ROUTED[framework]!.map((name) => path.posix.join(folder, name)))
    .find((folder) => isInside(folder, fileName));
}

/** Whether a framework would give a file of this name a meaning. */
export function isReservedPath(project: Project, fileName: string): boolean {
  const { dir, base } = path.posix.parse(fileName);
  return (
    APP_ROUTER_FILE.test(project.nameOf({ fileName })) ||
    SVELTE_KIT_FILE.test(fileName) ||
    (NEXT_ROOT_FILE.test(base) && applicationsOf(project).some((one) => one.framework === "next" && one.folder === dir))
  );
}

/** A framework calls its exports with plain data, and may refuse one that it does not know. */
export function isRouteFile(project: Project, file: ts.SourceFile): boolean {
  if (routedFolderOf(project, file.fileName)) return true;
  if (!APP_ROUTER_FILE.test(project.nameOf(file))) return isReservedPath(project, file.fileName);
  // Other programs have a folder named `app` too.
  const module = project.checker.getSymbolAtLocation(file);
  return (
    module !== undefined && project.checker.getExportsOfModule(module).some(({ name }) => APP_ROUTER_EXPORT.test(name))
  );
}

/** A test or a story, which the application itself does not load. */
export function isTrial(project: Project, file: ts.SourceFile): boolean {
  return isStoryFile(file.fileName) || isTestFile(project.nameOf(file));
}
