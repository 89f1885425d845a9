import type { JSX } from 'preact';
import { Tooltip } from './controls/tooltip.js';
import { Dialogs } from './frame/dialogs.js';
import { DropZone } from './frame/drop-zone.js';
import { Notices } from './frame/notices.js';
import { OpeningScreen } from './frame/opening-screen.js';
import { StatusBar } from './frame/status-bar.js';
import { TopBar } from './frame/top-bar.js';
import { Workbench } from './frame/workbench.js';
import { host } from './host/topics.js';

export function App(): JSX.Element {
  const isOpen = host.model.value !== undefined;
  return (
    <DropZone>
      <TopBar />
      {!isOpen && <OpeningScreen />}
      {/* It stays mounted, so that one graphics context serves every model. */}
      <Workbench hidden={!isOpen} />
      <StatusBar />
      <Notices />
      <Dialogs />
      <Tooltip />
    </DropZone>
  );
}
