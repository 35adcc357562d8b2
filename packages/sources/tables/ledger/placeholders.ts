const PLACEHOLDER = new RegExp(
  String.raw`^(?:[-–—_.*?/#0 ]+|(?:EREF\+)?(?:non? ?ref(?:erence)?|not[ _]?(?:provided|available|applicable|specified|given)` +
    String.raw`|n[/.]a\.?|na|none|null|nil|unknown|undefined|\(?blank\)?|ohne(?: referenz)?|keine(?: angabe| referenz)?` +
    String.raw`|nicht angegeben|brak|sans r[eé]f[eé]rence|non fourni|sin referencia|s/n|niet opgegeven))$`,
  'i',
);

/** What banks and programs write where a payment has no reference. Unrelated payments share it. */
export function isPlaceholder(document: string): boolean {
  return PLACEHOLDER.test(document);
}
