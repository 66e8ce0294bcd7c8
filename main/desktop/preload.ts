import { contextBridge, ipcRenderer } from 'electron';
import { DESKTOP_CHANNELS, type DesktopBridge } from '../../shared/desktop.ts';

declare const location: { hash: string };

const bridge: DesktopBridge = {
  choosePath: (kind) => ipcRenderer.invoke(DESKTOP_CHANNELS.choosePath, kind),
  setLanguage: (language) => ipcRenderer.send(DESKTOP_CHANNELS.setLanguage, language),
};
contextBridge.exposeInMainWorld('desktop', bridge);

ipcRenderer.on(DESKTOP_CHANNELS.navigate, (_event, path: string) => {
  location.hash = path;
});
