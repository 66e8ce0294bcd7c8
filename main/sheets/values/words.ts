import { SEXES, type Sex, STATUSES, type Status } from '../../../pfif/model.ts';
import { foldName } from '../../matching/names/fold.ts';

/** What is left of a word or phrase without its case, accents, spaces and punctuation. */
export function keyOf(text: string): string {
  return foldName(text).replaceAll(' ', '');
}

/** Turns `{meaning: 'one spelling|another'}` into a look-up by key. */
export function vocabulary<Meaning extends string>(spellings: Partial<Record<Meaning, string>>): Map<string, Meaning> {
  const entries = Object.entries(spellings) as [Meaning, string][];
  return new Map(entries.flatMap(([meaning, list]) => list.split('|').map((word) => [keyOf(word), meaning] as const)));
}

const DASHES = /^(?:[-–—_.?¿؟/ ]+|#?n\/a|#(?:ref!|value!|name\?)|null)$/i;
const UNKNOWN = vocabulary({
  unknown:
    'unknown|not known|unk|na|nk|nd|nc|sd|none|not given|not stated|tbc|desconocido|desconocida|no se sabe|sin datos|no consta|ninguno|' +
    'inconnu|inconnue|non renseigné|aucun|غير معروف|مجهول|لا يوجد|غير محدد',
});

/** Whether a cell holds only a sign that there is nothing to write. */
export function isDash(cell: string): boolean {
  return cell.length < 9 && DASHES.test(cell);
}

export function hasQuestionMark(cell: string): boolean {
  return /[?¿؟]/.test(cell);
}

export function saysUnknown(cell: string): boolean {
  return UNKNOWN.has(keyOf(cell));
}

const SEX_WORDS = vocabulary<Sex>({
  female:
    'f|fem|female|w|woman|girl|mujer|femenino|femenina|niña|hembra|chica|femme|féminin|féminine|fille|feminino|weiblich|' +
    'أنثى|امرأة|بنت|فتاة|طفلة|أ',
  male: 'h|v|male|masc|man|boy|hombre|varón|masculino|niño|chico|homme|masculin|garçon|männlich|ذكر|رجل|ولد|طفل|ذ',
  other: 'x|o|other|non-binary|diverse|otro|otra|no binario|autre|non binaire|آخر|أخرى',
});

/** `letterM` is what a lone "M" means in this column. */
export function readSex(cell: string, letterM: Sex): Sex | undefined {
  const exact = SEXES.find((sex) => sex === cell);
  if (exact) return exact;
  const key = keyOf(cell);
  return key === 'm' ? letterM : SEX_WORDS.get(key);
}

/** In Spanish, "M" is "mujer" beside "H" but "masculino" beside "F". Undefined where the column leaves it open. */
export function meaningOfM(keys: ReadonlySet<string>, isSpanish: boolean): 'male' | 'female' | undefined {
  const hasAny = (...words: string[]): boolean => words.some((word) => keys.has(word));
  if (hasAny('h', 'v')) return hasAny('f') ? undefined : 'female';
  if (hasAny('f') || !isSpanish) return 'male';
  const saysMale = hasAny('femenino', 'masculino');
  if (saysMale === hasAny('hombre', 'varon')) return undefined;
  return saysMale ? 'male' : 'female';
}

const STATUS_WORDS = vocabulary<Status>({
  believed_alive:
    'believed_alive|alive|safe|found|found alive|found safe|safe and well|alive and well|well|ok|present|located|rescued|evacuated|sheltered|' +
    'vivo|viva|con vida|a salvo|sano y salvo|sana y salva|bien|localizado|localizada|encontrado|encontrada|presente|rescatado|rescatada|evacuado|evacuada|' +
    'vivant|vivante|en vie|sain et sauf|saine et sauve|en sécurité|retrouvé|retrouvée|présent|évacué|évacuée|' +
    'حي|حية|على قيد الحياة|بخير|سالم|سالمة|بأمان|آمن|موجود|موجودة|تم العثور عليه|تم العثور عليها',
  believed_missing:
    'believed_missing|missing|lost|not found|unaccounted for|desaparecido|desaparecida|no localizado|no localizada|perdido|perdida|' +
    'disparu|disparue|porté disparu|portée disparue|introuvable|مفقود|مفقودة',
  believed_dead:
    'believed_dead|dead|deceased|died|killed|found dead|fallecido|fallecida|muerto|muerta|difunto|difunta|décédé|décédée|mort|morte|' +
    'متوفى|متوفاة|متوفية|ميت|ميتة|توفي|توفيت',
  information_sought:
    'information_sought|sought|searching|se busca|buscado|buscada|recherché|recherchée|جاري البحث|جار البحث',
  is_note_author: 'is_note_author|self-reported',
});

const HURT_WORDS = vocabulary({
  hurt: 'injured|wounded|hospitalised|hospitalized|in hospital|herido|herida|hospitalizado|hospitalizada|blessé|blessée|hospitalisé|hospitalisée|مصاب|مصابة|جريح|جريحة',
});

export interface Reading {
  value: string;
  /** The cell says more than the value can, so its wording is kept in the staff remarks. */
  isLoose?: boolean;
  /** Something that the user should check. */
  doubt?: string;
}

export function readStatus(cell: string): Reading | undefined {
  if (STATUSES.some((status) => status === cell)) return { value: cell };
  // "Dead?" is not a report of a death.
  if (hasQuestionMark(cell)) return undefined;
  const key = keyOf(cell);
  const value = STATUS_WORDS.get(key);
  if (value) return { value };
  return HURT_WORDS.has(key) ? { value: 'believed_alive', isLoose: true } : undefined;
}

const ANSWERS = vocabulary({
  true: 'true|yes|y|1|sí|s|verdadero|oui|vrai|wahr|نعم',
  false: 'false|no|n|0|falso|non|faux|falsch|لا|كلا',
});

export function readYesOrNo(cell: string): 'true' | 'false' | undefined {
  if (hasQuestionMark(cell)) return undefined;
  return /^[✓✔☑]$/.test(cell) ? 'true' : ANSWERS.get(keyOf(cell));
}
