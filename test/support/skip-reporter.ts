import { sharedFile } from './environment.js';

/** An outside contributor has no ../shared. Where the folder exists, a file missing from it is no excuse. */
const isExcused = (test) => test.fullName.includes('needs ../shared') && !sharedFile('.');

/** Names every skipped test, and fails the run on one when TCDA_NO_SKIPS is set. */
export default class SkipReporter {
  onTestRunEnd(modules) {
    const tests = modules.flatMap((module) => [...module.children.allTests()]);
    const inState = (state) => tests.filter((test) => test.result().state === state);
    const skipped = inState('skipped');
    if (!process.argv.some((word) => word === '-t' || word.startsWith('--testNamePattern'))) {
      for (const test of skipped) console.log(`skipped: ${test.fullName}`);
    }
    console.log(`${inState('passed').length} passed, ${inState('failed').length} failed, ${skipped.length} skipped`);
    if (process.env.TCDA_NO_SKIPS && !skipped.every(isExcused)) process.exitCode = 1;
  }
}
