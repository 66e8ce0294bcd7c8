/** The phone app's data model, under its own field names. Dates are Unix seconds. Anything may be null on the wire. */
export interface PhonePayload {
  person: PhonePerson | null;
  notes: (PhoneNote | null)[] | null;
}

type Texts<Name extends string> = Record<Name, string | null>;
type Numbers<Name extends string> = Record<Name, number | null>;

export interface PhonePerson {
  metadata:
    | (Texts<'recordID' | 'authorName' | 'authorEmail' | 'authorPhone' | 'sourceName' | 'sourceUrl'> &
        Numbers<'entryDate' | 'expiryDate' | 'sourceDate'>)
    | null;
  identity:
    | (Texts<'description' | 'sex' | 'dateOfBirth' | 'photoUrl' | 'profileUrls'> & {
        age: number | null;
        name: Texts<'fullName' | 'givenName' | 'familyName' | 'alternateNames'> | null;
        home: Texts<'street' | 'neighborhood' | 'city' | 'state' | 'zip' | 'country'> | null;
      })
    | null;
}

export interface PhoneNote {
  metadata:
    | (Texts<'recordID' | 'personID' | 'linkedPersonID' | 'authorName' | 'authorEmail' | 'authorPhone'> &
        Numbers<'entryDate' | 'sourceDate'>)
    | null;
  status:
    | (Texts<'status' | 'emailOfFoundPerson' | 'phoneOfFoundPerson' | 'lastKnownLocation' | 'text' | 'photoUrl'> & {
        authorMadeContact: boolean | null;
      })
    | null;
}
