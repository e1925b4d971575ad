import js from '@eslint/js';
import globals from 'globals';

export default [
  { ignores: ['engraver/'] },
  js.configs.recommended,
  { files: ['embed.js'], languageOptions: { globals: globals.node } },
  {
    files: ['pages/**/*.js'],
    languageOptions: { globals: globals.browser },
    rules: {
      eqeqeq: 'error',
      'no-shadow': 'error',
      'no-var': 'error',
      'prefer-const': 'error',
      'max-lines': ['error', 300],
      'no-restricted-properties': [
        'error',
        ...['innerHTML', 'outerHTML', 'insertAdjacentHTML'].map((property) => ({
          property,
          message: "Users' text must stay text: use textContent.",
        })),
      ],
    },
  },
];
