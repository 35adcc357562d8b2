import { type Layout, count, date, record, signed, text, unsigned, unused, when } from '../layout.js';
import { accountNumber, ibdNumber, ipNumber, lines, sequenceNumber, shortName } from './common.js';

const ACTIONS = 'A added, C changed, D deleted, X unchanged';
const STATUSES = 'A active, P pending, S suspended, C cancelled, E expired, R rejected, W withdrawn';

// prettier-ignore
const account = [
  sequenceNumber( 4,  11),
  accountNumber( 12,  20),
  ibdNumber(     21,  23),
  unused(        24,  24),
  ipNumber(      25,  27),
  unused(        28,  28),
  shortName(     29,  38),
  unused(        39,  40),
];

// prettier-ignore
const standing = [
  ...account,
  text(          41,  41, 'action',                       ACTIONS),
  text(          42,  44, 'instructionType',              'SIA ACH, SIC check, SIJ journal, SIF Fed funds, SIR tax, SIB bank, SIW wire'),
  count(         45,  53, 'instructionNumber',            'Number of the standing instruction'),
  text(          54,  65, 'requestId',                    'Request that set it up'),
  text(          66,  66, 'status',                       STATUSES),
  text(          67, 101, 'description',                  'Free text about it'),
  text(         102, 102, 'periodicLink',                 'H for one periodic instruction only, L for others too'),
  date(         103, 110, 'createdDate',                  'Day it was made'),
  text(         111, 118, 'createdBy',                    'User who made it'),
  date(         119, 126, 'updatedDate',                  'Day it was last changed'),
  text(         127, 134, 'updatedBy',                    'User who changed it'),
  date(         135, 142, 'lastUsedDate',                 'Day it was last used'),
  date(         143, 150, 'repaperingDate',               'Day its papers expire'),
];

// prettier-ignore
const periodic = [
  ...account,
  text(          41,  41, 'action',                       ACTIONS),
  text(          42,  45, 'movementType',                 'INCM income, PRIN principal, PRNC contribution, RMD, PFIX fixed, PPER percent'),
  count(         46,  54, 'instructionNumber',            'Number of the periodic instruction'),
  text(          55,  66, 'requestId',                    'Request that set it up'),
  text(          67,  67, 'status',                       STATUSES),
  text(          68, 102, 'description',                  'Free text about it'),
  text(         103, 105, 'method',                       'PIA ACH, PIC check, PIF Fed wire, PIJ PTJ journal, PIN foreign wire'),
  count(        106, 114, 'standingInstructionNumber',    'Standing instruction that it pays through'),
  count(        115, 123, 'priority',                     'Order among payments of principal'),
  text(         124, 124, 'thirdParty',                   'Y if it pays a third party, else N'),
  text(         125, 133, 'receivingAccount',             'Account that a journal goes to'),
  signed(       134, 151, 'netAmount',                 2, 'Amount after tax; a debit is positive'),
  text(         153, 154, 'frequency',                    'Such as D daily, W1 to W5 weekly, M monthly, Q quarterly, A yearly'),
  unused(       155, 156),
  date(         157, 164, 'createdDate',                  'Day it was made'),
  text(         165, 172, 'createdBy',                    'User who made it'),
  date(         173, 180, 'updatedDate',                  'Day it was last changed'),
  text(         181, 188, 'updatedBy',                    'User who changed it'),
  date(         189, 196, 'lastUsedDate',                 'Day it was last used'),
  unused(       197, 216),
];

// prettier-ignore
const furtherCredit = [
  ...standing,
  unused(       151, 162),
  text(         163, 232, 'furtherCreditName',            'Whom the beneficiary is to credit'),
  text(         233, 267, 'furtherCreditAccount',         'Their account'),
  ...lines(     268, 477, 'instructions', [1, 2, 3, 4, 5, 6], 'Further instructions'),
  unused(       478, 499),
];

// prettier-ignore
const A = record('The account that the records after it belong to', [
  ...account,
  ...lines(      41, 232, 'registration', [1, 2, 3, 4, 5, 6], 'Name and address of the account'),
  unused(       233, 499),
]);

// prettier-ignore
const B = record('A standing instruction for ACH or systematic reinvestment', [
  ...standing,
  unused(       151, 170),
  text(         171, 205, 'bankName',                     'Name of the bank'),
  text(         206, 225, 'bankCity',                     'Its city'),
  text(         226, 227, 'bankState',                    'Its state'),
  text(         228, 236, 'abaNumber',                    'Its routing number'),
  text(         237, 253, 'ddaNumber',                    'Account at the bank'),
  text(         254, 254, 'checkingSavings',              'C checking, S savings'),
  text(         255, 255, 'srsIndicator',                 'Y if it is for systematic reinvestment, else N'),
  ...lines(     256, 395, 'holderName', [1, 2, 3, 4], 'Holders of the bank account'),
  text(         396, 396, 'direction',                    'D deposits, W withdrawals, B both'),
  unused(       397, 499),
]);

// prettier-ignore
const C = record('A standing instruction for checks to a third party', [
  ...standing,
  unused(       151, 170),
  text(         171, 171, 'addressType',                  'D in the US, F abroad'),
  ...lines(     172, 363, 'payee', [1, 2, 3, 4, 5, 6], 'Name and address of the payee'),
  unused(       364, 499),
]);

// prettier-ignore
const D = record('A standing instruction for journals', [
  ...standing,
  unused(       151, 170),
  text(         171, 179, 'receivingAccount',             'Account that the journal goes to'),
  unused(       180, 499),
]);

// prettier-ignore
const E = record('A standing instruction for Fed funds wires', [
  ...standing,
  unused(       151, 162),
  text(         163, 171, 'abaNumber',                    'Routing number of the bank'),
  text(         172, 206, 'beneficiaryAccount',           "The beneficiary's account"),
  text(         207, 241, 'bankName',                     'Name of the bank'),
  text(         242, 261, 'bankCity',                     'Its city'),
  text(         262, 263, 'bankState',                    'Its state'),
  text(         264, 298, 'beneficiaryName',              'Who is paid'),
  text(         299, 333, 'secondBeneficiaryName',        'Who else is paid'),
  text(         334, 368, 'branchName',                   'Name of the branch'),
  text(         369, 388, 'branchCity',                   'Its city'),
  text(         389, 390, 'branchState',                  'Its state'),
  text(         391, 391, 'secondBankIndicator',          'D a second bank in the US, F one abroad'),
  ...when(391, 'D', [
    text(       392, 400, 'secondBankAbaNumber',          'Routing number of the second bank'),
    text(       401, 435, 'secondBankAccount',            'Account at it'),
    text(       436, 470, 'secondBankName',               'Its name'),
    text(       471, 490, 'secondBankCity',               'Its city'),
    text(       491, 492, 'secondBankState',              'Its state'),
    unused(     493, 499),
  ]),
  ...when(391, 'F', [
    ...lines(   392, 461, 'foreignBank', [1, 2], 'The second bank abroad'),
    text(       462, 463, 'foreignBankCountry',           'Its country'),
    unused(     464, 499),
  ]),
]);

// prettier-ignore
const G = record('A standing instruction to withhold tax (W-4P)', [
  ...standing,
  unused(       151, 170),
  unsigned(     171, 188, 'federalWithholdingPercent', 9, 'Federal or non-resident tax to withhold'),
  text(         189, 190, 'withholdingState',             'State that taxes it'),
  unsigned(     191, 208, 'stateWithholdingPercent',   9, 'State tax to withhold'),
  unused(       209, 499),
]);

// prettier-ignore
const H = record('A standing instruction for a BankLink bank', [
  ...standing,
  unused(       151, 170),
  text(         171, 179, 'abaNumber',                    'Routing number of the bank'),
  unused(       180, 185),
  text(         186, 202, 'ddaNumber',                    'Account at the bank'),
  text(         203, 203, 'checkingSavings',              'C checking, S savings'),
  text(         204, 238, 'bankName',                     'Name of the bank'),
  text(         239, 253, 'sweepId',                      'Id of the bank sweep'),
  unused(       254, 499),
]);

// prettier-ignore
const J = record('A periodic movement of assets', [
  ...periodic,
  date(         217, 224, 'startDate',                    'Day payments start'),
  date(         225, 232, 'endDate',                      'Day they end'),
  date(         233, 240, 'exclusionStartDate',           'Day a pause in them starts'),
  date(         241, 248, 'exclusionEndDate',             'Day that pause ends'),
  date(         249, 256, 'repaperingDate',               'Day its papers expire'),
  text(         257, 260, 'requestReason',                'Why a retirement account pays out'),
  unsigned(     261, 278, 'federalWithholdingPercent', 9, 'Federal tax to withhold, as a share'),
  signed(       279, 296, 'federalWithholding',        2, 'Federal tax to withhold, as an amount'),
  text(         298, 299, 'withholdingState',             'State that taxes it'),
  unsigned(     300, 317, 'stateWithholdingPercent',   9, 'State tax to withhold, as a share'),
  signed(       318, 335, 'stateWithholding',          2, 'State tax to withhold, as an amount'),
  signed(       337, 354, 'grossAmount',               2, 'Amount before tax'),
  signed(       356, 373, 'yearlyRmd',                 2, 'Required minimum distribution for the year'),
  text(         375, 375, 'reduceWhenRmdMet',             'Y to cut payments once that is reached, else N'),
  unused(       376, 424),
  text(         425, 425, 'proportionateType',            'A by account, C by CUSIP'),
  text(         426, 426, 'cdscWaiver',                   'Why the deferred sales charge is waived'),
  text(         427, 427, 'deliveringAccounting',         'In the paying account: P principal, I income'),
  text(         428, 428, 'receivingAccounting',          'In the receiving account: P principal, I income'),
  unsigned(     429, 446, 'payPercent',                9, 'Share to pay, for type PPER'),
  text(         447, 449, 'currency',                     'Currency of a payment not in USD'),
  unused(       450, 499),
]);

// prettier-ignore
const K = record('A standing instruction for wires in other currencies', [
  ...standing,
  text(         151, 161, 'bic',                          'BIC of the bank'),
  text(         162, 196, 'beneficiaryAccount',           "The beneficiary's account"),
  text(         197, 231, 'bankName',                     'Name of the bank'),
  text(         232, 251, 'bankCity',                     'Its city'),
  text(         252, 253, 'bankCountry',                  'Its country'),
  text(         254, 288, 'beneficiaryName',              'Who is paid'),
  text(         289, 323, 'secondBeneficiaryName',        'Who else is paid'),
  text(         324, 358, 'branchCodeOrAccount',          'Code of the branch, or an account'),
  text(         359, 393, 'ibanOrAccount',                'IBAN, or an account'),
  text(         394, 404, 'secondBankBic',                'BIC of a second bank'),
  text(         405, 439, 'secondBankAccount',            'Account at it'),
  text(         440, 474, 'secondBankName',               'Its name'),
  text(         475, 494, 'secondBankCity',               'Its city'),
  text(         495, 496, 'secondBankCountry',            'Its country'),
  unused(       497, 499),
]);

// prettier-ignore
const M = record('More about the record J before it', [
  ...periodic,
  ...lines(     217, 376, 'additionalText', [1, 2], 'Further text'),
  unused(       377, 499),
]);

const F = record('More about the record E before it', furtherCredit);
const L = record('More about the record K before it', furtherCredit);

export const AMSI = {
  about: 'Standing and periodic instructions to move money',
  title: 'SIPAM INSTRUCTIONS',
  size: 500,
  code: 'AM',
  records: { A, B, C, D, E, F, G, H, J, K, L, M },
} satisfies Layout;
