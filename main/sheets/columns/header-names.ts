import { PERSON_FIELDS } from '../../../pfif/model.ts';
import { COLUMN_FIELDS, type ColumnField, NOTE_COLUMNS } from '../../../shared/lists.ts';
import { keyOf, vocabulary } from '../values/words.ts';

/** Names whose meaning depends on the other columns or on the values below them. */
type OpenMeaning = 'name' | 'state_or_status' | 'last_seen' | 'current_status' | 'father_name' | 'family';
export type HeaderMeaning = ColumnField | OpenMeaning;

const MAX_HEADER_LENGTH = 120;

// "Notes" and the like go to the staff remarks: shelters write medical and family matters there.
const EVERYDAY = vocabulary<HeaderMeaning>({
  name: 'name|names|nombre|nombres|nom|noms|nome|الاسم|اسم|الأسماء',
  full_name:
    'complete name|person|person name|name of person|missing person|name of missing person|name and surname|surname and name|name surname|surname name|' +
    'first and last name|last name first name|surname first name|evacuee|evacuee name|resident|resident name|guest name|patient|patient name|' +
    'nombre completo|nombre y apellidos|nombre y apellido|nombres y apellidos|apellidos y nombre|apellidos y nombres|apellido y nombre|apellidos nombre|nombre apellidos|persona|' +
    'nom complet|nom et prénom|nom et prénoms|noms et prénoms|prénom et nom|nom prénom|prénom nom|personne|' +
    'الاسم الكامل|الاسم بالكامل|الاسم الثلاثي|الاسم الرباعي|الاسم واللقب|الاسم والكنية|اسم الشخص|اسم المفقود',
  given_name:
    'given names|given|first name|first names|first|forename|forenames|christian name|fname|nombre de pila|primer nombre|prénom|prénoms|vorname|الاسم الأول|الاسم الشخصي',
  middle_name:
    'middle name|middle names|middle|middle initial|segundo nombre|deuxième prénom|postnom|الاسم الأوسط|الاسم الثاني',
  father_name: 'اسم الأب',
  family_name:
    'surname|surnames|last name|last names|last|lname|apellido|apellidos|primer apellido|1er apellido|apellido 1|apellido paterno|nom de famille|nachname|sobrenome|' +
    'اسم العائلة|اللقب|الكنية|النسبة|الشهرة|الاسم العائلي|الاسم الأخير',
  family: 'family|العائلة',
  second_family_name: 'second surname|segundo apellido|2º apellido|2do apellido|apellido 2|apellido materno',
  alternate_names:
    'other names|other name|alternate name|alias|nickname|also known as|aka|maiden name|apodo|otros nombres|surnom|autres noms|nom de jeune fille|أسماء أخرى|الاسم المستعار',
  sex: 'gender|m/f|f/m|male/female|sexo|género|h/m|sexe|genre|h/f|geschlecht|الجنس|النوع',
  age: 'years|approx age|approximate age|estimated age|age in years|age range|edad|años|edad aproximada|âge|âge approximatif|idade|alter|العمر|السن',
  date_of_birth:
    'dob|birth date|birthday|born|birth|born on|year of birth|birth year|yob|fecha de nacimiento|fecha nacimiento|fecha nac|fecha de nac|f nac|f nacimiento|nacimiento|año de nacimiento|' +
    'date de naissance|date naissance|naissance|né le|née le|né(e) le|ddn|année de naissance|geburtsdatum|تاريخ الميلاد|تاريخ الولادة|سنة الميلاد|المواليد',
  description:
    'physical description|appearance|distinguishing marks|distinguishing features|clothing|descripción|descripción física|señas particulares|signalement|signes particuliers|description physique|الوصف|الأوصاف|علامات مميزة',
  home_street:
    'street|address|home address|street address|address 1|address line 1|calle|dirección|domicilio|rue|adresse|العنوان|الشارع|عنوان السكن',
  home_neighborhood:
    'neighborhood|neighbourhood|home neighbourhood|quarter|suburb|district|barangay|barrio|colonia|pedanía|distrito|quartier|الحي|الحارة|المنطقة',
  home_city:
    'city|town|village|home town|home village|town or village|village or town|city or town|municipality|locality|from|place of origin|' +
    'ciudad|pueblo|localidad|municipio|población|aldea|procedencia|pueblo o ciudad|ciudad de origen|ville|commune|localité|ville ou village|ville d’origine|village d’origine|' +
    'المدينة|القرية|البلدة|المدينة أو القرية',
  home_state:
    'province|region|county|governorate|prefecture|provincia|región|departamento|département|gouvernorat|wilaya|المحافظة|الولاية|الإقليم',
  state_or_status: 'state|estado|état',
  home_postal_code: 'postal code|postcode|zip|zip code|código postal|cp|code postal|plz|الرمز البريدي',
  home_country: 'country|country of origin|country code|país|país de origen|pays|pays d’origine|البلد|الدولة',
  photo_url: 'photo link',
  status: 'condition|situation|situación|condición|estatus|statut|الحالة|الوضع',
  current_status: 'current status',
  last_seen:
    'last seen|visto por última vez|vista por última vez|última vez visto|vu pour la dernière fois|vue pour la dernière fois|dernière fois vu|آخر مشاهدة|آخر ظهور|شوهد آخر مرة',
  last_known_location:
    'location|current location|last location|last seen at|last seen location|place last seen|where last seen|whereabouts|where|where now|place|shelter|shelter name|camp|hospital|staying at|found at|' +
    'ubicación|ubicación actual|última ubicación|última ubicación conocida|paradero|lugar|albergue|refugio|' +
    'lieu|lieu actuel|localisation|dernier lieu connu|dernière localisation|abri|refuge|centre d’hébergement|' +
    'المكان|الموقع|المكان الحالي|مكان التواجد|آخر مكان|آخر مكان معروف|آخر موقع معروف|المأوى|مركز الإيواء|المخيم',
  phone_of_found_person:
    'phone|phone number|phone no|telephone|telephone number|tel|mobile|mobile number|mobile phone|cell|cell phone|whatsapp|teléfono|número de teléfono|tfno|tlf|móvil|celular|' +
    'téléphone|numéro de téléphone|portable|telefon|الهاتف|هاتف|رقم الهاتف|الجوال|رقم الجوال|الموبايل',
  email_of_found_person:
    'email|email address|mail|correo|correo electrónico|courriel|adresse électronique|البريد الإلكتروني',
  author_name:
    'reported by|reporter|reporter name|informant|registered by|recorded by|informante|registrado por|déclarant|signalé par|enregistré par|اسم المبلغ|المبلغ',
  author_phone:
    'contact phone|contact number|reporter phone|teléfono de contacto|téléphone du contact|téléphone du déclarant|هاتف المبلغ|رقم التواصل',
  author_email: 'contact email|reporter email|correo de contacto|courriel du contact',
  source_name: 'source|fuente|المصدر',
  text: 'message|public message|mensaje|الرسالة|رسالة',
  restricted:
    'confidential|private|at risk|do not publish|unaccompanied|unaccompanied minor|unaccompanied child|child alone|' +
    'restringido|confidencial|en riesgo|no publicar|menor no acompañado|menor solo|restreint|confidentiel|en danger|ne pas publier|mineur non accompagné|enfant seul|' +
    'مقيد|سري|معرض للخطر|عدم النشر|طفل غير مصحوب|قاصر غير مصحوب',
  consent:
    'consent given|consent to publish|consent to share|may publish|consentimiento|autoriza publicar|consentement|accord de publication|الموافقة|الموافقة على النشر',

  remarks:
    'notes|note|remarks|comments|comment|observations|notas|observaciones|comentarios|remarques|commentaires|ملاحظات|الملاحظات',
  row_number: 'no|n|nr|num|row|line|sn|s no|sr no|serial|serial no|orden|fila|م|ت|الرقم|رقم|التسلسل',
});

/** PFIF's own names, and those of Person Finder's export, which puts `person_` or `note_` before them. */
const MEANINGS = new Map<string, HeaderMeaning>([
  ...COLUMN_FIELDS.map((field) => [keyOf(field), field] as const),
  ...EVERYDAY,
  ...PERSON_FIELDS.flatMap((field) => [[keyOf(field), field] as const, [keyOf(`person_${field}`), field] as const]),
  ...NOTE_COLUMNS.flatMap((field) => [[keyOf(field), field] as const, [keyOf(`note_${field}`), field] as const]),
  ...['entry_date', 'person_entry_date', 'note_entry_date', 'import_problem'].map(
    (name) => [keyOf(name), 'ignore'] as const,
  ),
  ['found', 'author_made_contact'],
  ['homezip', 'home_postal_code'],
]);

const FORMAT_HINT =
  /^(?:.{0,2}|[dmyja]+|years|yrs|anos|ans|سنه|بالسنوات|yes|oui|non|نعم|male|female|ذكر|انثي|optional|required|ifknown|approx|opcional|obligatorio|facultatif|obligatoire|سنهشهريوم)$/;
const LATIN = /[a-z]/;

/** What a column's name means, if it is known. */
export function meaningOfHeader(name: string): HeaderMeaning | undefined {
  if (name.length > MAX_HEADER_LENGTH) return undefined;
  if (name === '#') return 'row_number';
  const whole = MEANINGS.get(keyOf(name));
  if (whole || !/[/([\n|]/.test(name)) return whole;
  // "Age (years)" and "Name / الاسم" are known; "Name (next of kin)" is somebody else's name.
  const keys = name.split(/[/()[\]\n|]/).map(keyOf);
  const known = keys.find((key) => key.length > 1 && MEANINGS.has(key)) ?? '';
  const meaning = MEANINGS.get(known);
  const agrees = (key: string): boolean =>
    FORMAT_HINT.test(key) ||
    MEANINGS.get(key) === meaning ||
    (MEANINGS.get(key) === 'name' && meaning?.endsWith('_name')) ||
    LATIN.test(key) !== LATIN.test(known);
  return keys.every(agrees) ? meaning : undefined;
}

/** Whether a column of this meaning says who a row is about. */
export function isIdentifying(meaning: HeaderMeaning | undefined): boolean {
  return ['name', 'full_name', 'given_name', 'family_name', 'person_record_id'].includes(meaning ?? '');
}
