import { type IsoDate, dateOfOrdinal } from '../../../domain/calendar/index.js';
import { type Amount, minorUnit, placesOf } from '../../../domain/money/index.js';
import { columnsOf } from '../header.js';
import type { TableSettings } from '../table.js';
import { Ambiguity } from '../values/convention.js';
import { Fault, shown } from '../values/fault.js';
import { Memo } from '../values/memo.js';
import type { Cells, Column, ValueReader } from '../values/reader.js';
import { LONGEST, type Layout, areOpposite, reach } from './layout.js';

const REQUIRED = 'GLANI GLDCT GLDOC GLKCO GLJELN GLDGJ GLLT GLCRCD GLACR GLAA GLPOST'.split(' ');

export function missingF0911Columns(header: Cells): string[] {
  const keys = columnsOf(header).map(({ key }) => key.toUpperCase());
  return REQUIRED.filter((name) => !keys.includes(name));
}

/** An export of JD Edwards' account ledger. */
export function f0911Layout(header: Cells, values: ValueReader, settings: TableSettings): Layout {
  const columns = columnsOf(header);
  function optional(name: string): Column | undefined {
    const [first, second] = columns.filter(({ key }) => key === name.toLowerCase());
    if (second) throw new Fault(`the header has two columns ${name}`);
    return first;
  }
  function required(name: string): Column {
    const column = optional(name);
    if (!column) throw new Fault(`the header has no column ${name}`);
    return column;
  }

  const [account, document, date] = [required('GLANI'), required('GLDOC'), required('GLDGJ')];
  const [ledgerType, currency, posted] = [required('GLLT'), required('GLCRCD'), required('GLPOST')];
  const [amount, base] = [required('GLACR'), required('GLAA')];
  const [voided, reference2, explanation] = [optional('GLRE'), optional('GLR2'), optional('GLEXA')];
  const key = [required('GLDCT'), document, required('GLKCO'), required('GLJELN'), optional('GLEXTL')];
  const companyBase = optional('GLBCRC');
  const voidCode = (settings.f0911?.voidCode ?? 'V').toUpperCase();
  const basePlaces = settings.basePlaces ?? placesOf(settings.baseCurrency ?? '') ?? 2;
  const dates = new Memo<IsoDate>();
  const flag = (cells: Cells, column: Column | undefined) => values.text(cells, column).toUpperCase();

  function dayOf(cells: Cells): IsoDate {
    const cell = values.text(cells, date);
    const known = dates.get(cell);
    if (known) return known;
    const text = unformatted(cell);
    if (!/^\d{5,6}$/.test(text)) return values.date(cells, date);
    const julian = Number(text);
    // A spreadsheet's day number such as 45300 would pass for a day in 1945.
    const day =
      julian >= 70_000 && julian < 300_000 && dateOfOrdinal(1900 + Math.floor(julian / 1000), julian % 1000);
    if (day) return dates.set(cell, day);
    throw new Fault(`expected a date as CYYDDD, such as 124366, found ${shown(text)}`, date.title);
  }

  /** The table holds minor units, but some tools export them with the decimal point put in. */
  function amountOf(cells: Cells, column: Column, places: number, code?: string): Amount {
    const written = values.amount(cells, column, code);
    if (written === null) throw new Fault('is empty', column.title);
    const text = values.text(cells, column);
    if (written === 0n || places === 0) return written;
    const units = values.conventions.f0911Units;
    const mark = values.conventions.decimalMark.settled?.value ?? '.';
    const isWhole = written % minorUnit(0) === 0n;
    if (isWhole && !text.includes(mark)) {
      units.prove('minor', text, column.title);
      return (written / minorUnit(0)) * minorUnit(places);
    }
    if (!isWhole) units.prove('major', text, column.title);
    if (units.known() === 'major') return written;
    const reason = `${shown(text)} could be minor units or whole ones; export the amounts without a decimal point`;
    throw new Ambiguity(units, reason, column.title);
  }

  function foreignAmountOf(cells: Cells): Amount {
    const code = values.currency(cells, currency);
    const places = settings.places ? settings.places(code) : placesOf(code);
    if (places === undefined) {
      throw new Fault(`the decimal places of ${code} are unknown; give them in the config`, currency.title);
    }
    return values.text(cells, amount) === '' ? 0n : amountOf(cells, amount, places, code);
  }

  function isForeignActual(cells: Cells): boolean {
    const type = flag(cells, ledgerType);
    if (!/^[A-Z\d]{1,2}$/.test(type)) {
      throw new Fault(`expected a ledger type such as AA, found ${shown(type)}`, ledgerType.title);
    }
    if (type !== 'AA') return false;
    if (values.text(cells, currency) !== '') return true;
    if (!values.amount(cells, amount)) return false;
    throw new Fault(`is empty, though ${amount.title} has a foreign amount`, currency.title);
  }

  const keyPart = (cells: Cells, column: Column | undefined) =>
    unformatted(values.identity(cells, column, LONGEST.document).toUpperCase());

  return {
    read(cells, line, raw) {
      if (!isForeignActual(cells)) return null;
      const day = dayOf(cells);
      const name = values.identity(cells, account, LONGEST.account);
      const number = keyPart(cells, document);
      if (name === '') throw new Fault('is empty', account.title);
      if (!/^\d+$/.test(number)) throw new Fault(`expected a number, found ${shown(number)}`, document.title);
      const foreign = foreignAmountOf(cells);
      const inBase =
        values.text(cells, base) === '' && foreign !== 0n ? null : amountOf(cells, base, basePlaces);
      if (areOpposite(foreign, inBase))
        throw new Fault(`has the opposite sign to ${amount.title}`, base.title);
      return {
        line,
        raw,
        account: name,
        currency: values.currency(cells, currency),
        date: day,
        document: number,
        rowId: key.map((column) => keyPart(cells, column).replace(/[\\/]/g, '\\$&')).join('/'),
        amount: foreign,
        baseAmount: inBase,
        rate: null,
        voided: flag(cells, voided) === voidCode,
        posted: flag(cells, posted) === 'P',
        reference2: values.text(cells, reference2, LONGEST.reference2) || null,
        description: values.text(cells, explanation, LONGEST.description) || null,
      };
    },
    admit(cells) {
      const [code, ours] = [flag(cells, companyBase), settings.baseCurrency];
      if (code === '' || ours === undefined || code === ours || flag(cells, ledgerType) !== 'AA') return;
      const reason = `this company keeps its books in ${shown(code)}, so ${base.title} is not in our base currency, ${ours}`;
      throw new Fault(
        `${reason}; export only companies in ${ours}, and give the others a log of their own (--base-currency)`,
        companyBase?.title,
      );
    },
    date: dayOf,
    numbers: [foreignAmountOf, (cells) => amountOf(cells, base, basePlaces)],
    numberColumns: [amount, base],
    keyColumns: [ledgerType, currency],
    fewestCells: reach(...[account, document, date, ledgerType, currency, amount, base].map((one) => [one])),
  };
}

/** A whole number without the zeros and marks that a spreadsheet adds or drops. Other text stays as it is. */
function unformatted(text: string): string {
  const [, grouped] = /^([1-9]\d{0,2}(?:[.,'\s]\d{3})+)(?:[.,]00?)?$/.exec(text) ?? [];
  return grouped?.replace(/\D/g, '') ?? /^0*(\d+?)(?:[.,]0+)?$/.exec(text)?.[1] ?? text;
}
