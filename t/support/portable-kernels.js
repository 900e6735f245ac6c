// Loaded before the tests for their second run, which uses the kernels' TypeScript twins.
process.env.TREFOIL_KERNELS = 'portable';
