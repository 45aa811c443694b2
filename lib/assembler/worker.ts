// The entry module of the assembler's workers.

import { serve } from "../parallel/serve.ts";
import { tasks } from "./tasks.ts";

serve(tasks);
