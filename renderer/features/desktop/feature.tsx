import type { DesktopBridge } from '../../../shared/desktop.ts';
import { currentLanguage } from '../../i18n/language.ts';
import type { Feature } from '../../shell/feature.ts';

declare global {
  interface Window {
    desktop?: DesktopBridge;
  }
}

function tellLanguage(): void {
  window.desktop?.setLanguage(currentLanguage.get());
}
currentLanguage.subscribe(tellLanguage);
tellLanguage();

export const feature: Feature = {};
