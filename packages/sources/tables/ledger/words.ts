import { keyOf } from '../header.js';

export const keysOf = (list: string) => new Set(list.split(',').map(keyOf));

const YES = keysOf(
  'y,yes,true,t,1,x,v,void,voided,cancelled,canceled,ja,j,wahr,oui,vrai,sí,verdadero,tak,prawda',
);
const NO = keysOf('n,no,false,f,0,nein,falsch,non,faux,falso,nie,fałsz');

/** Undefined for a word that is neither. */
export function isYes(text: string): boolean | undefined {
  if (text === '' || text === '-' || NO.has(keyOf(text))) return false;
  return YES.has(keyOf(text)) || undefined;
}

/** Debit and credit point either way, according to whose books they are. In and out do not. */
export type Side = 'debit' | 'credit' | 'in' | 'out';

const SIDES: readonly (readonly [Side, Set<string>])[] = [
  ['debit', keysOf('d,dr,db,dbit,dbt,debit,debet,débito,debe,dare,s,soll,wn,winien,cargo,дебет,借,借方')],
  [
    'credit',
    keysOf('c,cr,crdt,cdt,credit,k,kredit,crédito,haber,avere,h,haben,ma,abono,кредит,贷,贷方,貸方'),
  ],
  [
    'in',
    keysOf(`in,money in,paid in,cash in,inflow,incoming,inbound,deposit,receipt,received,income,bij,Eingang,Einnahme,
      Gutschrift,Einzahlung,recette,entrée,entrata,accredito,ingreso,entrada,uznanie,wpływ,insättning,приход,收入,入金`),
  ],
  [
    'out',
    keysOf(`out,money out,paid out,cash out,outflow,outgoing,outbound,withdrawal,payment,disbursement,sent,spent,expense,af,
      Ausgang,Ausgabe,Belastung,Lastschrift,Auszahlung,dépense,sortie,uscita,addebito,gasto,salida,saída,obciążenie,wydatek,
      uttag,расход,支出,出金`),
  ],
];

export function sideOf(text: string): Side | undefined {
  if (text === '+' || text === '-') return text === '+' ? 'in' : 'out';
  const key = keyOf(text);
  return SIDES.find(([, words]) => words.has(key))?.[0];
}

/** `unsure` is for a payment that was undone: the file may or may not have a second row that undoes it. */
export type Standing = 'booked' | 'not booked' | 'unsure';

const STANDINGS: readonly (readonly [Standing, Set<string>])[] = [
  [
    'booked',
    keysOf(`completed,complete,booked,book,posted,settled,cleared,uncleared,reconciled,unreconciled,not reconciled,matched,
      unmatched,open,closed,executed,processed,paid,done,success,successful,succeeded,confirmed,approved,final,ok,active,
      available,debit,credit,gebucht,Umsatz gebucht,abgeschlossen,ausgeführt,geboekt,voltooid,comptabilisé,terminé,
      effectué,exécuté,completado,contabilizado,completato,completata,eseguito,contabilizzato,concluído,zaksięgowana,
      zrealizowana,zakończono,zakończona,bokförd,utförd,udført,bokført,dokončeno,выполнен,成功`),
  ],
  [
    'not booked',
    keysOf(`pending,pdng,processing,in progress,scheduled,authorized,authorization,authorisation,reserved,on hold,hold,
      draft,unposted,not posted,parked,memo,reverted,declined,denied,rejected,failed,expired,cancelled,canceled,void,voided,
      deleted,removed,vorgemerkt,Umsatz vorgemerkt,ausstehend,abgelehnt,fehlgeschlagen,in behandeling,geweigerd,mislukt,
      en attente,en cours,refusé,annulé,pendiente,rechazado,cancelado,in sospeso,in attesa,non contabilizzato,rifiutato,
      annullato,pendente,oczekująca,blokada,odrzucona,anulowana,cofnięto,reserverat,reserveret,reservert,venter,失败`),
  ],
  [
    'unsure',
    keysOf('reversed,refunded,partially refunded,returned,chargeback,storniert,zurückgebucht,remboursé'),
  ],
];

export function standingOf(text: string): Standing | undefined {
  const key = keyOf(text);
  return STANDINGS.find(([, words]) => words.has(key))?.[0];
}
