import { placesOf } from '../../packages/domain/money/index.js';
import { type Assumptions, DEFAULT_ASSUMPTIONS, type Origin } from '../../packages/domain/movements/index.js';
import type { InputLimits } from '../../packages/sources/input/index.js';
import type { TableSettings } from '../../packages/sources/tables/index.js';
import type { Pipeline } from '../../packages/streams/pipeline/index.js';

/** How input is read. */
export interface IngestSettings {
  readonly assumptions?: Assumptions;
  readonly tables?: Omit<TableSettings, 'places' | 'basePlaces' | 'baseCurrency'>;
  readonly places?: Readonly<Record<string, number>> | undefined;
  readonly limits?: Partial<InputLimits> | undefined;
}

export function originOf({ base }: Pipeline, settings: IngestSettings, fileId: string, file: string): Origin {
  return { fileId, file, base, assumptions: settings.assumptions ?? DEFAULT_ASSUMPTIONS };
}

export function tableSettingsOf({ base }: Pick<Pipeline, 'base'>, settings: IngestSettings): TableSettings {
  return {
    ...settings.tables,
    baseCurrency: base.code,
    basePlaces: base.places,
    places: (currency) => placesOf(currency, settings.places),
  };
}
