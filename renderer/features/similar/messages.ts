import { defineMessages } from '../../i18n/catalogue.ts';

export const messages = defineMessages({
  en: {
    title: 'Already registered?',
    waiting: 'Similar records appear here as you type the name.',
    none: 'No one with a similar name is registered.',
    found:
      '{count, plural, one {# record has} other {# records have}} a similar name. If it is the same person, open the record and add a note.',
    sought: 'Someone is looking for a person with a similar name.',
  },
  es: {
    title: '¿Ya tiene registro?',
    waiting: 'Los registros parecidos aparecen aquí mientras escribe el nombre.',
    none: 'No hay nadie registrado con un nombre parecido.',
    found:
      '{count, plural, one {# registro tiene} other {# registros tienen}} un nombre parecido. Si es la misma persona, abra el registro y añada una nota.',
    sought: 'Alguien busca a una persona con un nombre parecido.',
  },
  fr: {
    title: 'Déjà une fiche ?',
    waiting: 'Les fiches proches s’affichent ici pendant la saisie du nom.',
    none: 'Aucune fiche ne porte un nom proche.',
    found:
      '{count, plural, one {# fiche porte} other {# fiches portent}} un nom proche. S’il s’agit de la même personne, ouvrez la fiche et ajoutez une note.',
    sought: 'Quelqu’un recherche une personne au nom proche.',
  },
  ar: {
    title: 'هل سُجّل من قبل؟',
    waiting: 'تظهر السجلات المشابهة هنا أثناء كتابة الاسم.',
    none: 'لا أحد مسجل باسم مشابه.',
    found: 'سجلات باسم مشابه: {count, number}. إن كان الشخص نفسه فافتح السجل وأضف ملاحظة.',
    sought: 'هناك من يبحث عن شخص باسم مشابه.',
  },
});
