import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import tseslint from 'typescript-eslint';

/** The engine's folders from the top down. Each imports only from those after it. */
const LAYERS = ['studio', 'protocol', 'jobs', 'analysis', 'maps', 'forms', 'topology', 'io', 'mesh', 'linalg', 'core'];
const DOORS = { regex: '^(\\.\\./)+(cli|electron|renderer)/', message: 'The engine does not import from its doors.' };
const THREADS = { regex: 'worker.threads', message: 'Only jobs/ knows of threads: use Context.fork.' };

const restrict = (files, ...patterns) => ({ files, rules: { 'no-restricted-imports': ['error', { patterns }] } });

const layerRules = LAYERS.map((layer, depth) =>
  restrict(
    [`workers/${layer}/**`],
    DOORS,
    ...LAYERS.slice(0, depth).map((above) => ({
      regex: `^(\\.\\./)+${above}/`,
      message: `${layer}/ lies below ${above}/.`,
    })),
    ...(layer === 'jobs' ? [] : [THREADS]),
  ),
);

export default defineConfig(
  { ignores: ['dist', 'release', '.cache', '**/*.generated.ts'] },
  js.configs.recommended,
  tseslint.configs.recommended,
  {
    files: ['{workers,cli,electron,renderer,assets,scripts}/**/*.{ts,tsx}'],
    rules: { '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }] },
  },
  {
    files: ['**/*.{js,mjs,cjs}'],
    languageOptions: { globals: { process: 'readonly', console: 'readonly', URL: 'readonly' } },
  },
  layerRules,
  restrict(['renderer/**'], {
    regex: '^(\\.\\./)+(workers/(?!protocol/)|cli/|electron/)|^node:',
    message: 'The renderer knows the engine through workers/protocol alone.',
  }),
);
