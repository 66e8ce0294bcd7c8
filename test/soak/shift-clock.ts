// Preloaded into a command, to run it on a computer whose date is wrong.
const realNow = Date.now;
Date.now = () => realNow() + Number(process.env.PEOPLE_FINDER_CLOCK_SHIFT);
