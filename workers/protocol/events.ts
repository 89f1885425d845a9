import type { Settings } from '../jobs/project/recipe.js';
import type { ActionId } from './actions.js';
import type {
  AnalysisView,
  CarriedView,
  CompareReport,
  LibraryView,
  MapView,
  MarksView,
  MatchView,
  ModelView,
  SphereView,
} from './views.js';

export type { Settings };

export type Theme = 'system' | 'light' | 'dark';

/** The window names such a file by its `id`, never by a path. */
export interface ListedFile {
  id: string;
  name: string;
  /** Where it is, or when it was kept. */
  detail: string;
}

export interface Home {
  theme: Theme;
  recent: ListedFile[];
  /** Unsaved work from a run that ended early. */
  recoverable: ListedFile[];
}

export interface DocumentView {
  name: string;
  unsaved: boolean;
  settings: Settings;
  /** Whether islands were moved by hand. */
  arranged: boolean;
  /** The names of the steps that undo and redo would take. */
  undo?: string;
  redo?: string;
  /** Why the map on view, if there is one, is not that of these settings, and none is being made. */
  stopped?: string;
}

/** One piece of work runs in each lane. A newer one cancels it. */
export type Lane =
  | 'open'
  | 'map'
  | 'edit'
  | 'marks'
  | 'sphere'
  | 'analysis'
  | 'stage'
  | 'mix'
  | 'path'
  | 'curve'
  | 'partner'
  | 'compare'
  | 'match'
  | 'carry'
  | 'library'
  | 'ranking'
  | 'write';

export interface Activity {
  lane: Lane;
  title: string;
  stage?: string;
  fraction?: number;
}

/** A convergence plot. `values[i]` belongs to step `i * stride`. */
export interface Plot {
  lane: Lane;
  name: string;
  stride: number;
  values: number[];
}

/** The state that the host keeps and the window mirrors. Each is undefined while there is none. */
export interface Topics {
  home: Home;
  document: DocumentView;
  /** The name of the unsaved work that the host waits for an `answer` about. */
  question: string;
  activities: Activity[];
  plots: Plot[];
  model: ModelView;
  map: MapView;
  marks: MarksView;
  sphere: SphereView;
  analysis: AnalysisView;
  partner: ModelView;
  comparison: CompareReport;
  match: MatchView;
  carried: CarriedView;
  library: LibraryView;
}

export type Topic = keyof Topics;

export interface Notice {
  tone: 'done' | 'warning' | 'error';
  title: string;
  message?: string;
}

export type TopicMessage<Name extends Topic = Topic> = { type: 'topic'; topic: Name; value: Topics[Name] | undefined };

export type HostMessage =
  | TopicMessage
  /** Without a value where the request failed, which a notice explains, or was overtaken. */
  | { type: 'reply'; id: number; value?: unknown }
  | { type: 'notice'; notice: Notice }
  | { type: 'action'; action: ActionId }
  | { type: 'download'; name: string; bytes: Uint8Array };
