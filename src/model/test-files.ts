/** A test, or what only tests use. `name` is relative to the root. */
export function isTestFile(name: string): boolean {
  // Among an application's sources, a folder named `test` may well be a page or a feature.
  const isInTestFolder = /(^|\/)tests?\//.test(name.replace(/(^|\/)(src|app|pages|routes)\/.*/, "/"));
  return isInTestFolder || /[.-](test|spec|cy)\.[cm]?tsx?$|(^|\/)__(tests|mocks|fixtures)__\//.test(name);
}

export function isStoryFile(name: string): boolean {
  return /\.stor(y|ies)\.[cm]?tsx?$/.test(name);
}

/** A story, or the data that stories share. */
export function servesStories(name: string): boolean {
  return isStoryFile(name) || /(^|\/)(__stories__|stories)\/(args|mocks?|fixtures?)\b/.test(name);
}
