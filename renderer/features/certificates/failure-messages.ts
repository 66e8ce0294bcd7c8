import { defineMessages } from '../../i18n/catalogue.ts';

/** By `Failure` code. */
export const failureMessages = defineMessages({
  en: {
    'bad-request-file': 'This is not a usable certificate request.',
    'bad-key': 'This kind of key cannot be used.',
    'key-in-use': 'This key already has a certificate.',
    'file-too-large': 'This file is too large.',
    'not-a-centre-file': 'This is not another centre’s file.',
    'fingerprint-too-short': 'Type all five large groups of the fingerprint.',
    'fingerprint-differs':
      'The fingerprint is not that of this file. Check your typing; if it still differs, do not trust the file.',
    'trusted-through-server': 'Your server still certifies this centre. Only the server can revoke it.',
    'own-certificate': 'Another coordinator must do this to your own certificate.',
  },
  es: {
    'bad-request-file': 'No es una solicitud de certificado válida.',
    'bad-key': 'No se puede usar este tipo de clave.',
    'key-in-use': 'Esta clave ya tiene un certificado.',
    'file-too-large': 'El archivo es demasiado grande.',
    'not-a-centre-file': 'No es el archivo de otro centro.',
    'fingerprint-too-short': 'Escriba los cinco grupos grandes de la huella.',
    'fingerprint-differs':
      'La huella no es la de este archivo. Revise lo escrito; si sigue sin coincidir, no confíe en el archivo.',
    'trusted-through-server': 'Su servidor sigue certificando este centro. Solo el servidor puede revocarlo.',
    'own-certificate': 'Esto debe hacerlo con su certificado otra persona de coordinación.',
  },
  fr: {
    'bad-request-file': 'Ce n’est pas une demande de certificat utilisable.',
    'bad-key': 'Ce type de clé ne peut pas être utilisé.',
    'key-in-use': 'Cette clé a déjà un certificat.',
    'file-too-large': 'Ce fichier est trop volumineux.',
    'not-a-centre-file': 'Ce n’est pas le fichier d’un autre centre.',
    'fingerprint-too-short': 'Saisissez les cinq grands groupes de l’empreinte.',
    'fingerprint-differs':
      'L’empreinte n’est pas celle de ce fichier. Vérifiez la saisie ; si elle diffère encore, ne vous fiez pas au fichier.',
    'trusted-through-server': 'Votre serveur certifie encore ce centre. Lui seul peut le révoquer.',
    'own-certificate': 'Une autre personne de la coordination doit le faire pour votre certificat.',
  },
  ar: {
    'bad-request-file': 'هذا ليس طلب شهادة صالحًا.',
    'bad-key': 'لا يمكن استخدام هذا النوع من المفاتيح.',
    'key-in-use': 'لهذا المفتاح شهادة بالفعل.',
    'file-too-large': 'الملف كبير جدًا.',
    'not-a-centre-file': 'هذا ليس ملف مركز آخر.',
    'fingerprint-too-short': 'اكتب مجموعات البصمة الخمس الكبيرة كلها.',
    'fingerprint-differs': 'البصمة لا تطابق هذا الملف. راجع ما كتبته، وإن بقيت مختلفة فلا تثق بالملف.',
    'trusted-through-server': 'ما زال خادمك يعتمد هذا المركز، ولا يلغيه إلا الخادم.',
    'own-certificate': 'يجب أن يقوم منسّق آخر بذلك لشهادتك.',
  },
});
