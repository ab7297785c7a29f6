import { runScenario } from '../../../test-support/every-call';
import { startTabProcessor } from '../../../xstate-elect/src/browser';

globalThis.runOnTabs = (name) => runScenario(name, (id) => startTabProcessor({ id }));
