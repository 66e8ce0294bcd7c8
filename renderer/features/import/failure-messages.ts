import { defineMessages } from '../../i18n/catalogue.ts';

export const failureMessages = defineMessages({
  en: {
    'empty-file': 'The file is empty.',
    'unknown-format': 'This kind of file cannot be imported. Save it as .xlsx or CSV.',
    'damaged-file': 'The file is damaged or incomplete. Ask for a new copy.',
    'no-records': 'There are no people in this file.',
    'file-lapsed': 'The console no longer has this file. Choose it again.',
  },
  es: {
    'empty-file': 'El archivo está vacío.',
    'unknown-format': 'Este tipo de archivo no se puede importar. Guárdelo como .xlsx o CSV.',
    'damaged-file': 'El archivo está dañado o incompleto. Pida otra copia.',
    'no-records': 'No hay personas en este archivo.',
    'file-lapsed': 'La consola ya no tiene este archivo. Elíjalo de nuevo.',
  },
  fr: {
    'empty-file': 'Le fichier est vide.',
    'unknown-format': 'Ce type de fichier ne peut pas être importé. Enregistrez-le en .xlsx ou en CSV.',
    'damaged-file': 'Le fichier est abîmé ou incomplet. Demandez une nouvelle copie.',
    'no-records': 'Ce fichier ne contient aucune personne.',
    'file-lapsed': 'La console n’a plus ce fichier. Choisissez-le de nouveau.',
  },
  ar: {
    'empty-file': 'الملف فارغ.',
    'unknown-format': 'لا يمكن استيراد هذا النوع من الملفات. احفظه بصيغة XLSX أو CSV.',
    'damaged-file': 'الملف تالف أو ناقص. اطلب نسخة جديدة.',
    'no-records': 'لا يوجد أشخاص في هذا الملف.',
    'file-lapsed': 'لم يعد هذا الملف متاحًا. اختره مجددًا.',
  },
});
