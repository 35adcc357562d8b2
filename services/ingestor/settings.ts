import type { InputLimits } from '../../packages/input/index.js';
import { placesOf } from '../../packages/money/currencies.js';
import { type Assumptions, DEFAULT_ASSUMPTIONS, type Origin } from '../../packages/movements/movement.js';
import type { Pipeline } from '../../packages/pipeline/index.js';
import type { TableSettings } from '../../packages/tables/index.js';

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
