import { z } from 'zod';

// The content policy forbids eval, which zod would otherwise try for speed.
z.config({ jitless: true });
