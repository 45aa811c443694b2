import { serve } from "../../lib/parallel/serve.ts";
import { readTasks } from "../../lib/reads/tasks.ts";

serve(readTasks);
