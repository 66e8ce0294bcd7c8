import { encode } from 'uqr';

/** The poster says everything in every language, since no one knows who will walk past. All but English is machine-made. */
export const POSTER_TEXTS = [
  {
    language: 'en',
    title: 'Looking for someone? Are you safe?',
    how: 'Join this centre’s Wi-Fi, then scan the code or type the address. You need no app and no internet.',
  },
  {
    language: 'es',
    title: '¿Busca a alguien? ¿Está a salvo?',
    how: 'Conéctese al wifi de este centro y escanee el código o escriba la dirección. No necesita aplicación ni internet.',
  },
  {
    language: 'fr',
    title: 'Vous cherchez quelqu’un ? Vous êtes en sécurité ?',
    how: 'Rejoignez le Wi-Fi de ce centre, puis scannez le code ou saisissez l’adresse. Sans application ni internet.',
  },
  {
    language: 'ar',
    title: 'هل تبحث عن شخص؟ هل أنت بأمان؟',
    how: 'اتصل بشبكة الواي فاي في هذا المركز، ثم امسح الرمز أو اكتب العنوان. لا تحتاج إلى تطبيق ولا إلى إنترنت.',
  },
] as const;

/** A QR code as one SVG path, in a square of `size` units that includes its quiet margin. */
export function qrDrawing(text: string): { size: number; path: string } {
  const { size, data } = encode(text, { ecc: 'Q', border: 4 });
  const runs = data.flatMap((row, y) =>
    Array.from(row.map(Number).join('').matchAll(/1+/g), ({ 0: run, index: x }) => `M${x} ${y}h${run.length}v1H${x}z`),
  );
  return { size, path: runs.join('') };
}
