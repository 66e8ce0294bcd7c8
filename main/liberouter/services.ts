/** The phone app's service, and the item that holds its person and notes. */
export const PHONE_SERVICE = 'PeopleFinder';
export const RECORDS_ITEM = 'records';

/** Encrypted parcels from centre to centre. Phones do not subscribe to it. */
export const PARCEL_SERVICE = 'PeopleFinderParcels';

/** Parcels come first, so that a signed record is known before the phones' copy of it arrives. */
export const OUR_SERVICES: readonly string[] = [PARCEL_SERVICE, PHONE_SERVICE];

/** Thirty days, as on the phones. */
export const LIFETIME_SECONDS = 2_592_000;
