import { basename } from 'node:path';
import { InputError, UsageError } from '../../domain/errors/index.js';
import { keyOf } from './header.js';
import type { FileSettings, SourceProfile, TableSettings } from './table.js';
import type { Cells } from './values/reader.js';

export function profileOf({ sources = {} }: TableSettings, name: string): SourceProfile {
  const profile = Object.hasOwn(sources, name) ? sources[name] : undefined;
  if (profile) return profile;
  throw new UsageError(`The config has no source "${name}".`);
}

/** The settings for a file of that source. A flag beats the source, which beats `tables`. */
export function withSource(settings: TableSettings, name: string): FileSettings {
  const profile = profileOf(settings, name);
  return {
    ...settings,
    ...profile,
    source: name,
    signs: settings.signs ?? profile.signs,
    overlap: settings.overlap ?? profile.overlap,
  };
}

/** The titles by which a source's files are known: those it lists, or else those it maps. */
function titlesOf({ header, columns = {} }: SourceProfile): readonly string[] {
  return header ?? Object.values(columns).filter((column) => typeof column === 'string');
}

/** The sources whose files may have this name. One that says neither name nor titles is used only by `--source`. */
export function sourcesFor(file: string, { sources = {} }: TableSettings): string[] {
  return Object.entries(sources)
    .filter(([, profile]) =>
      profile.files === undefined
        ? titlesOf(profile).length > 0
        : patternOf(profile.files).test(basename(file)),
    )
    .map(([name]) => name);
}

/** A source that its `files` pattern chose must have the columns that it maps, so it is not passed over for lack of them. */
export function fitsHeader(profile: SourceProfile, header: Cells): boolean {
  const keys = new Set(header.map(keyOf));
  return (
    (profile.files !== undefined && !profile.header) ||
    titlesOf(profile).every((title) => keys.has(keyOf(title)))
  );
}

/** Of the sources that fit a file, the one that its name picks, or whose titles include all of the others'. */
export function closest(file: string, names: readonly string[], settings: TableSettings): string | undefined {
  const profiles = names.map((name) => ({ name, ...profileOf(settings, name) }));
  const named = profiles.filter(({ files }) => files !== undefined);
  const rivals = (named.length > 0 ? named : profiles).map((profile) => ({
    name: profile.name,
    keys: new Set(titlesOf(profile).map(keyOf)),
  }));
  const best = rivals.find((one) =>
    rivals.every(
      (other) =>
        other === one ||
        (one.keys.size > other.keys.size && [...other.keys].every((key) => one.keys.has(key))),
    ),
  );
  if (best ?? rivals.length === 0) return best?.name;
  const list = rivals.map(({ name }) => `"${name}"`).join(' and ');
  throw new InputError(
    { file },
    `fits the sources ${list}; tell them apart by "files" or "header" in the config, or give --source`,
  );
}

/** `*` stands for any text and `?` for one character, in any letter case. */
function patternOf(glob: string): RegExp {
  return new RegExp(
    `^${glob
      .replace(/[.+^${}()|[\]\\]/g, '\\$&')
      .replace(/\*+/g, '.*')
      .replaceAll('?', '.')}$`,
    'is',
  );
}
