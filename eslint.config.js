import javascript from '@eslint/js';
import { dirname, relative, resolve } from 'node:path';
import typescript from 'typescript-eslint';

const SCHEME_INTERFACES = /^schemes\/(\w+)\/\1$/;
/** The parts that every heap has, whichever it is. */
const SHARED_HEAP_PARTS = /^schemes\/heap\/(heap-limits|metadata-policy|pinned-space|tracing)$/;

/** What each folder may import besides itself. Only `boot` and `inspector` run on Node alone and may use packages. */
const MAY_IMPORT = {
  vm: [SCHEME_INTERFACES, SHARED_HEAP_PARTS, /^compilers\/interface\//],
  schemes: [/^vm\//],
  'compilers/interface': [/^vm\//, SCHEME_INTERFACES],
  compilers: [/^vm\/system\//, /^vm\/classfile\/opcodes$/, SCHEME_INTERFACES],
};

const layers = {
  meta: { messages: { forbidden: '{{folder}}/ may not import {{target}}. See "Folders" in docs/architecture.md.' } },
  create(context) {
    const file = relative(import.meta.dirname, context.filename);
    const folder = Object.keys(MAY_IMPORT).find((name) => file.startsWith(`${name}/`));
    if (folder === undefined) return {};
    const own = folder === 'schemes' ? `${dirname(file)}/` : `${folder}/`;
    const allowed = folder === 'schemes' ? [...MAY_IMPORT.schemes, SCHEME_INTERFACES] : MAY_IMPORT[folder];
    const check = ({ source }) => {
      if (!source) return;
      const path = source.value;
      const target = path.startsWith('.')
        ? relative(import.meta.dirname, resolve(dirname(context.filename), path))
        : path;
      if (target.startsWith(own) || allowed.some((pattern) => pattern.test(target))) return;
      context.report({ node: source, messageId: 'forbidden', data: { folder, target } });
    };
    return { ImportDeclaration: check, ExportNamedDeclaration: check, ExportAllDeclaration: check };
  },
};

export default typescript.config(
  { ignores: ['build'] },
  javascript.configs.recommended,
  typescript.configs.recommended,
  {
    plugins: { ouro: { rules: { layers } } },
    languageOptions: { globals: { process: 'readonly', console: 'readonly', URL: 'readonly' } },
    rules: {
      'ouro/layers': 'error',
      // The parameters of an intrinsic or a C function are its signature, whether or not a body uses them.
      '@typescript-eslint/no-unused-vars': ['error', { args: 'none' }],
    },
  },
  {
    files: ['{vm,schemes,compilers,boot,inspector,bench}/**/*.ts'],
    rules: { '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }] },
  },
);
