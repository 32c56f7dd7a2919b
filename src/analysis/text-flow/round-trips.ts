// The writers and readers of one text that agree only because both use the device's culture.
import type { Cause } from '../../diagnostics/report.js';
import { originsOf } from '../../semantics/flow/index.js';
import type { Model } from '../../semantics/model.js';
import type { Expression, Node } from '../../syntax/tree.js';
import { ancestor } from '../../syntax/walk.js';
import { type Destination, destinationOf } from './destinations.js';
import { type FormatSite, formatSiteOf, mayFormat } from './format-sites.js';
import { callsSharingKey, valuesSavedFor } from './origins.js';
import { type ParseSite, parseSiteOf } from './parse-sites.js';
import { partsOf } from './text-shape.js';

/** The parses in the device's culture that read what goes to this destination. */
export function localReadersOf(model: Model, destination: Destination): ParseSite[] {
  const reads = destination.kind === 'stored' ? callsSharingKey(model, destination.node, 'SetString', 'GetString') : [];
  return [destination, ...reads.map((read) => destinationOf(model, read))].flatMap((each) => {
    const isLocal = each.kind === 'parsed' && each.inCurrentCulture && each.node.kind === 'invocation';
    return (isLocal && parseSiteOf(model, each.node)) || [];
  });
}

/** The formats in the device's culture that write what this expression reads. */
export function localWritersOf(model: Model, read: Expression): FormatSite[] {
  return valuesSavedFor(model, read)
    .flatMap((value) => originsOf(model, value))
    .flatMap((value) => partsOf(value))
    .flatMap((part) => (mayFormat(part) && formatSiteOf(model, part)) || []);
}

/** The values that one method reads or writes are one format, whose culture is chosen once. */
export function cultureCauseAt(model: Model, node: Node): Cause | undefined {
  const method = ancestor(node, 'method');
  return (
    method && { key: `device-culture:${model.enclosingType(method)?.fullName}.${method.name}`, isNamedByPlace: true }
  );
}
