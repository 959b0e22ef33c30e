import { z } from 'zod';

// Building a schema makes zod probe for eval, which the page's policy forbids. This has to run before the model loads.
z.config({ jitless: true });
