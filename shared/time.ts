export const SECOND = 1000;
export const MINUTE = 60 * SECOND;
export const HOUR = 60 * MINUTE;
export const DAY = 24 * HOUR;
export const YEAR = 365.2425 * DAY;

/** Later than any real date, and still a date that PFIF can write. */
export const NEVER = Date.UTC(9999, 11, 31);
