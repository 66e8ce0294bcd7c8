export { foldName, nameWords } from './fold.ts';
export { nameSimilarity } from './name-similarity.ts';
export { romanise } from './romanise.ts';
export { wordSimilarity } from './word-similarity.ts';
