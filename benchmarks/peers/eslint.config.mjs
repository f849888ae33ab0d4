const globals = ['console', 'document', 'process', 'URL', 'window'];

export default [{
    languageOptions: { globals: Object.fromEntries(globals.map(name => [name, 'readonly'])) },
    rules: { 'no-undef': 'error', 'no-unused-vars': 'error', 'no-unreachable': 'error', 'eqeqeq': 'error', 'prefer-const': 'error' },
}];
