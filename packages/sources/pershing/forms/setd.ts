import { type Layout, count, date, personalDate, record, text, unused } from '../layout.js';
import { accountNumber, ibdNumber, ipNumber, lines, sequenceNumber, shortName } from './common.js';

// prettier-ignore
const account = [
  sequenceNumber( 4,  11),
  accountNumber( 12,  20),
  unused(        21,  21),
  ibdNumber(     22,  24),
  unused(        25,  34),
  ipNumber(      35,  37),
  unused(        38,  44),
  shortName(     45,  54),
  unused(        55,  56),
];

// prettier-ignore
const change = [
  ...account,
  text(          57,  57, 'action',                  'A added, C changed, D deleted, X or blank unchanged'),
  text(          58,  61, 'location',                'DTC, FED, PHY physical, STEP, or a market abroad'),
];

// prettier-ignore
const instruction = [
  ...change,
  text(          62,  65, 'productCode',             'Product that the instruction is for'),
  date(          66,  73, 'effectiveDate',           'Day it takes effect'),
  date(          74,  81, 'updatedDate',             'Day it was last changed'),
  count(         82,  84, 'instructionNumber',       "Place among the account's instructions of this type"),
];

const primary = text(85, 85, 'primaryIndicator', 'Y the primary instruction, N an alternate');
const confirmation = text(86, 86, 'confirmationOption', '1 ID confirm, 3 paper, 7 both');

// prettier-ignore
const asset = [
  text(          87,  94, 'assetType',               'EQUITY, ASSTBACK, MONEYMKT, GOVTSEC, CORPDEBT or MUNIDEBT'),
  text(          95,  95, 'alertCrossReference',     'Y if it is cross-referenced in ALERT, else N'),
];

// prettier-ignore
const A = record('The account that the records after it belong to', [
  ...account,
  personalDate(  57,  64, 'birthDate',               'Birth date of an individual holder'),
  unused(        65,  65),
  text(          66,  66, 'alertCrossReference',     'Y if it is cross-referenced in ALERT, else N'),
  text(          67,  74, 'alertManagerAcronym',     'Investment manager in ALERT'),
  unused(        75,  84),
  text(          85, 100, 'alertAccessCode',         "The manager's account in ALERT"),
  unused(       101, 104),
  text(         105, 112, 'brokerAcronym',           'Broker in ALERT'),
  unused(       113, 122),
  text(         123, 133, 'beneficiaryBic',          'BIC of the final beneficiary'),
  text(         134, 143, 'parentId',                'Id of the parent'),
  unused(       144, 153),
  text(         154, 173, 'institutionalAccount',    'Account at the institution'),
  text(         174, 184, 'counterpartyBic',         'BIC of the counterparty'),
  unused(       185, 223),
  text(         224, 224, 'titleLines',              'How many registration lines are the title'),
  ...lines(     225, 416, 'registration', [1, 2, 3, 4, 5, 6], 'Name and address of the account'),
  unused(       417, 456),
  text(         457, 465, 'businessPartyId',         "Pershing's id of the institutional client"),
  text(         466, 481, 'externalId',              'Its id outside Pershing'),
  text(         482, 513, 'clientName',              'Its name'),
  unused(       514, 749),
]);

// prettier-ignore
const B = record('An instruction for DTC', [
  ...instruction,
  primary,
  confirmation,
  ...asset,
  text(          96, 103, 'institutionNumber',       'Institution at DTC'),
  text(         104, 153, 'institutionName',         'Its name'),
  text(         154, 161, 'agentNumber',             'Agent at DTC'),
  text(         162, 211, 'agentName',               'Its name'),
  text(         212, 227, 'agentAccountNumber',      "Account on the agent's books"),
  text(         228, 277, 'agentAccountName',        'Name of that account'),
  text(         278, 285, 'clearingAgentNumber',     'Clearing agent at DTC'),
  text(         286, 335, 'clearingAgentName',       'Its name'),
  text(         336, 343, 'firstPartyNumber',        'First interested party at DTC'),
  text(         344, 393, 'firstPartyName',          'Its name'),
  text(         394, 416, 'firstPartyAccount',       'Account on its books'),
  text(         417, 424, 'secondPartyNumber',       'Second interested party at DTC'),
  text(         425, 474, 'secondPartyName',         'Its name'),
  text(         475, 497, 'secondPartyAccount',      'Account on its books'),
  unused(       498, 749),
]);

// prettier-ignore
const D = record('An instruction for the Federal Reserve', [
  ...instruction,
  primary,
  confirmation,
  ...asset,
  text(          96, 104, 'abaNumber',               'Routing number of the bank'),
  text(         105, 154, 'bankName',                'Its name or Fed address'),
  text(         155, 186, 'thirdPartyName',          'Name of a third party'),
  text(         187, 226, 'thirdPartyAccount',       'Account of that party'),
  text(         227, 258, 'fourthPartyName',         'Name of a fourth party'),
  text(         259, 298, 'fourthPartyAccount',      'Account of that party'),
  unused(       299, 749),
]);

// prettier-ignore
const E = record('An instruction for a market outside the US', [
  ...instruction,
  unused(        85,  86),
  ...asset,
  unused(        96,  97),
  text(          98,  99, 'countryCode',             'Country of the market'),
  unused(       100, 100),
  text(         101, 101, 'primaryOrAlternate',      'P primary, A alternate'),
  text(         102, 113, 'idOrAlias',               'Id of a primary instruction or alias of an alternate'),
  text(         114, 133, 'clearingAgentCode',       'Local code of the clearing agent'),
  text(         134, 144, 'clearingAgentBic',        'Its BIC'),
  text(         145, 176, 'clearingAgentName',       'Its name'),
  text(         177, 211, 'clearingAgentAccount',    'Account on its books'),
  text(         212, 243, 'subCustodianName',        'Name of the sub-custodian'),
  text(         244, 254, 'subCustodianBic',         'Its BIC'),
  text(         255, 289, 'subCustodianAccount',     "The customer's account on its books"),
  unused(       290, 749),
]);

// prettier-ignore
const F = record('An instruction for physical delivery', [
  ...instruction,
  primary,
  unused(        86,  86),
  ...asset,
  text(          96, 110, 'deliveryAccount',         'Account to deliver to'),
  ...lines(     111, 302, 'instructions', [1, 2, 3, 4, 5, 6], 'Further instructions'),
  unused(       303, 749),
]);

// prettier-ignore
const G = record('An instruction for STEP (Execution Plus)', [
  ...change,
  text(          62,  73, 'agentAccountNumber',      "Account on the agent's books"),
  text(          74,  85, 'bic',                     'SWIFT address'),
  unused(        86, 749),
]);

export const SETD = {
  about: 'Changes to the settlement instructions of DVP accounts',
  title: 'SETL INSTRU UPDATE',
  size: 750,
  code: 'SE',
  delivery: 'update',
  records: { A, B, D, E, F, G },
} satisfies Layout;

export const SETF = {
  ...SETD,
  about: 'All settlement instructions of DVP accounts',
  title: 'SETL INSTRU FULL',
  code: 'TF',
  delivery: 'refresh',
} satisfies Layout;
