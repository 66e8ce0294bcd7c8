export const STREAM_HEADER = 0xaced0005;
export const FIRST_HANDLE = 0x7e0000;
export const TAG = {
  null: 0x70,
  reference: 0x71,
  descriptor: 0x72,
  object: 0x73,
  string: 0x74,
  blockData: 0x77,
  end: 0x78,
  longString: 0x7c,
} as const;

export interface JavaClass {
  name: string;
  /** The serialVersionUID, in hex. */
  uid: string;
  flags: number;
  /** In wire order: a class, or the type letter of a primitive. */
  fields: ReadonlyMap<string, JavaClass | 'J' | 'Z'>;
  parent?: JavaClass;
}

function javaClass(name: string, uid: string, fields: Record<string, JavaClass | 'J' | 'Z'> = {}): JavaClass {
  // Java orders fields by name.
  const ordered = Object.entries(fields).sort(([a], [b]) => (a < b ? -1 : 1));
  return { name, uid, flags: 2, fields: new Map(ordered) };
}

export const STRING = javaClass('java.lang.String', '');
export const BOOLEAN = javaClass('java.lang.Boolean', 'cd207280d59cfaee', { value: 'Z' });
const NUMBER = javaClass('java.lang.Number', '86ac951d0b94e08b');
export const LONG: JavaClass = { ...javaClass('java.lang.Long', '3b8be490cc8f23df', { value: 'J' }), parent: NUMBER };
export const LIST: JavaClass = { ...javaClass('java.util.LinkedList', '0c29535d4a608822'), flags: 3 };

const modelClasses: JavaClass[] = [];

function model(name: string, uid: string, strings: string, others: Record<string, JavaClass> = {}): JavaClass {
  const stringFields = Object.fromEntries((strings.match(/\w+/g) ?? []).map((field) => [field, STRING]));
  const fullName = `com.spacetimenetworks.android.peoplefinder.database.DataModel$${name}`;
  const made = javaClass(fullName, uid, { ...stringFields, ...others });
  modelClasses.push(made);
  return made;
}

const AUTHOR = 'authorEmail authorName authorPhone';

export const NOTE = model('Note', '5d94477eca6d21da', '', {
  metadata: model('Note$Metadata', '049e6095b3f5e329', `${AUTHOR} linkedPersonID personID recordID`, {
    entryDate: LONG,
    sourceDate: LONG,
  }),
  status: model(
    'Note$Status',
    '99d3133c0b752e98',
    'emailOfFoundPerson lastKnownLocation phoneOfFoundPerson photoUrl status text',
    { authorMadeContact: BOOLEAN },
  ),
});

export const PAYLOAD = model('SerializablePerson', '890adaf718fa8bcd', '', {
  notes: LIST,
  person: model('Person', '3d8a5f1041eb0b05', '', {
    identity: model('Person$Identity', '64158ba97aecb9a2', 'dateOfBirth description photoUrl profileUrls sex', {
      age: LONG,
      home: model('Person$Identity$Home', 'c170c90f45d42e6a', 'city country neighborhood state street zip'),
      name: model('Person$Identity$Name', '5034c4ffd61b76c2', 'alternateNames familyName fullName givenName'),
    }),
    metadata: model('Person$Metadata', '720845e501a2c613', `${AUTHOR} recordID sourceName sourceUrl`, {
      entryDate: LONG,
      expiryDate: LONG,
      sourceDate: LONG,
    }),
  }),
});

/** The only classes that a payload may name. */
export const ALLOWED_CLASSES: ReadonlyMap<string, JavaClass> = new Map(
  [BOOLEAN, NUMBER, LONG, LIST, ...modelClasses].map((allowed) => [allowed.name, allowed]),
);
