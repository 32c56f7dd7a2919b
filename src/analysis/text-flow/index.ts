// Where does this text come from and go to, and does the culture matter to it?
export { callTaking } from './callees.js';
export {
  canGoWrong,
  constantAtRisk,
  foldedBy,
  foldingsOfKeys,
  foldsAlikeEverywhere,
  isFoldedOnBothSides,
  matchesOf,
  meetsKnownLetter,
  type Match,
} from './case-folding.js';
export { destinationOf, type Destination } from './destinations.js';
export { isShown } from './display.js';
export { dateMethods, formatSiteOf, isBox, mayFormat, type FormatSite } from './format-sites.js';
export {
  constantText,
  dependenceOf,
  isSpan,
  isString,
  valueKindOf,
  type Dependence,
  type ValueKind,
} from './formats.js';
export { originsOf, sourcesOfCallback, valuesSavedFor, type Origin } from './origins.js';
export { mayParse, parserOf, parseSiteOf, staticOwnerOf, type ParseSite } from './parse-sites.js';
export { isCulturePinned } from './pinned-culture.js';
export { cultureCauseAt, localReadersOf, localWritersOf } from './round-trips.js';
export { topOfChain } from './text-flow.js';
export { compositionOf, partsOf, shapeOf } from './text-shape.js';
