import js from '@eslint/js';
import globals from 'globals';

const MARKUP = ['innerHTML', 'outerHTML', 'insertAdjacentHTML'];

export default [
  { ignores: ['target/'] },
  js.configs.recommended,
  {
    rules: {
      curly: 'error',
      eqeqeq: 'error',
      'max-len': ['error', 100],
      'max-lines': ['error', 500],
      'no-eval': 'error',
      'no-shadow': 'error',
      'prefer-const': 'error',
      'no-restricted-properties': [
        'error',
        ...MARKUP.map((property) => ({ property, message: 'Text must stay text.' })),
      ],
    },
  },
  { files: ['src/main/**'], languageOptions: { globals: globals.browser } },
  { files: ['src/main/resources/ui/**'], languageOptions: { globals: { cytoscape: 'readonly' } } },
  {
    files: ['src/main/resources/app/**'],
    languageOptions: { sourceType: 'script', globals: { angular: 'readonly' } },
  },
  { files: ['src/test/**'], languageOptions: { globals: globals.node } },
];
