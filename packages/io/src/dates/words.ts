// English, German, French, Spanish, Italian, Portuguese and Dutch, in lower case without accents.
// They are listed, and not asked of Intl, so that a saved model reads the same dates everywhere.
const MONTH_NAMES = [
  "january januar janner janvier enero gennaio janeiro januari",
  "february februar fevrier febrero febbraio fevereiro februari",
  "march marz maerz mrz mars marzo marco maart mrt",
  "april avril abril aprile",
  "may mai mayo maggio maio mei",
  "june juni juin junio giugno junho",
  "july juli juillet julio luglio julho",
  "august aout agosto augustus",
  "september septembre septiembre settembre setembro",
  "october oktober octobre octubre ottobre outubro",
  "november novembre noviembre novembro",
  "december dezember decembre diciembre dicembre dezembro",
];

const WEEKDAY_NAMES = `monday tuesday wednesday thursday friday saturday sunday
  montag dienstag mittwoch donnerstag freitag samstag sonntag
  lundi mardi mercredi jeudi vendredi samedi dimanche
  lunes martes miercoles jueves viernes sabado domingo
  lunedi martedi mercoledi giovedi venerdi sabato domenica
  segunda terca quarta quinta sexta feira
  maandag dinsdag woensdag donderdag vrijdag zaterdag zondag`;

const FILLERS = "t st nd rd th er of the at de del um uhr mo di mi do fr sa so";
const SHORTEST_ABBREVIATION = 3;

/** What {@link meaningOf} gives for a word that adds nothing to a date, such as its weekday. */
export const FILLER = 0;

function listMeanings(): Map<string, number> {
  const meanings = new Map(FILLERS.split(" ").map((word) => [word, FILLER]));
  for (const [meaning, names] of [WEEKDAY_NAMES, ...MONTH_NAMES].entries()) {
    for (const name of names.split(/\s+/)) {
      for (let length = SHORTEST_ABBREVIATION; length <= name.length; length++) {
        meanings.set(name.slice(0, length), meaning);
      }
    }
  }
  meanings.delete("jui"); // juin or juillet
  return meanings;
}

let meanings: Map<string, number> | undefined;

/** The month, from 1, that a word names or abbreviates; {@link FILLER}; or undefined. */
export function meaningOf(word: string): number | undefined {
  meanings ??= listMeanings();
  return meanings.get(word);
}
