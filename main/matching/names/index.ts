export { foldName, nameWords } from './fold.ts';
export { divisionsOf } from './name-parts.ts';
export { nameSimilarity } from './name-similarity.ts';
export { areNicknames } from './nicknames.ts';
export { romanise } from './romanise.ts';
export { soundKeys, wordSimilarity } from './word-similarity.ts';
