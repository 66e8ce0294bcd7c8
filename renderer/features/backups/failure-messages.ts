import { defineMessages } from '../../i18n/catalogue.ts';

/** By `Failure` code. */
export const failureMessages = defineMessages({
  en: {
    'not-a-backup': 'This is not a People Finder backup.',
    'damaged-backup': 'The backup is damaged or cut short. Try another copy.',
    'newer-backup': 'A newer People Finder made this backup.',
    'no-backup': 'Choose the backup again.',
    'no-such-folder': 'The folder cannot be used. Is the drive plugged in?',
    'backup-failed': 'The backup could not be written.',
    'data-folder-in-use': 'Another People Finder is using this data. Stop it first.',
  },
  es: {
    'not-a-backup': 'No es una copia de People Finder.',
    'damaged-backup': 'La copia está dañada o incompleta. Pruebe con otra.',
    'newer-backup': 'Esta copia la hizo un People Finder más reciente.',
    'no-backup': 'Vuelva a elegir la copia.',
    'no-such-folder': 'No se puede usar la carpeta. ¿Está conectada la unidad?',
    'backup-failed': 'No se pudo escribir la copia.',
    'data-folder-in-use': 'Otro People Finder está usando estos datos. Deténgalo primero.',
  },
  fr: {
    'not-a-backup': 'Ce n’est pas une sauvegarde de People Finder.',
    'damaged-backup': 'La sauvegarde est abîmée ou tronquée. Essayez-en une autre.',
    'newer-backup': 'Cette sauvegarde vient d’un People Finder plus récent.',
    'no-backup': 'Choisissez à nouveau la sauvegarde.',
    'no-such-folder': 'Le dossier est inutilisable. Le disque est-il branché ?',
    'backup-failed': 'La sauvegarde n’a pas pu être écrite.',
    'data-folder-in-use': 'Un autre People Finder utilise ces données. Arrêtez-le d’abord.',
  },
  ar: {
    'not-a-backup': 'هذه ليست نسخة احتياطية من People Finder.',
    'damaged-backup': 'النسخة تالفة أو ناقصة. جرّب نسخة أخرى.',
    'newer-backup': 'أُنشئت هذه النسخة بإصدار أحدث من People Finder.',
    'no-backup': 'اختر النسخة مرة أخرى.',
    'no-such-folder': 'يتعذر استخدام المجلد. هل القرص موصول؟',
    'backup-failed': 'تعذّرت كتابة النسخة.',
    'data-folder-in-use': 'نسخة أخرى من People Finder تستخدم هذه البيانات. أوقفها أولًا.',
  },
});
