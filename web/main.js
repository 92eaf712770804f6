import { runPage } from './page.js';
import { connectToServer } from './server.js';

runPage(connectToServer());
