import typescript from 'typescript-eslint';

export default typescript.config(typescript.configs.strict, {
    rules: { 'eqeqeq': 'error', 'max-len': ['error', 120], '@typescript-eslint/explicit-function-return-type': [
        'error', { allowExpressions: true }] },
});
