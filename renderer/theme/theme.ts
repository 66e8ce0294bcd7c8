import { type CSSVariablesResolver, createTheme, type MantineColorsTuple } from '@mantine/core';

const brand: MantineColorsTuple = [
  '#eef7fa',
  '#dcedf3',
  '#b7dae7',
  '#8ec6da',
  '#62adc8',
  '#368fb0',
  '#1f7595',
  '#17607d',
  '#134f67',
  '#103f52',
];
const gray: MantineColorsTuple = [
  '#f6f8f9',
  '#eef1f3',
  '#e2e7ea',
  '#d5dce0',
  '#bcc6cc',
  '#8c99a2',
  '#5a6872',
  '#46535c',
  '#303b43',
  '#1b252c',
];
const dark: MantineColorsTuple = [
  '#e3e9ed',
  '#c5cfd6',
  '#a3b0b9',
  '#8795a0',
  '#39454e',
  '#2e3941',
  '#252f36',
  '#1c242a',
  '#151c21',
  '#0f1418',
];

/**
 * Each hue as a fill under white text, then as [text, tint] on light and on dark. The library's own shades
 * fall short of WCAG AA, so `color`, `c` and the light variant all take these.
 */
const HUES = {
  brand: ['#17607d', ['#145671', '#e1eff5'], ['#93cde2', '#1a3846']],
  blue: ['#1f5fae', ['#1a5299', '#e4eefa'], ['#9cc4f5', '#1d3350']],
  green: ['#1d7040', ['#176036', '#e0f2e6'], ['#8fdaa8', '#1a3a29']],
  teal: ['#0d6d65', ['#0b5e57', '#dcf2ef'], ['#7fd8cd', '#153a38']],
  yellow: ['#85600a', ['#6f4f00', '#fbf0cf'], ['#f0d07a', '#3e3416']],
  orange: ['#a84a0c', ['#8f3d06', '#fdeadb'], ['#f7b785', '#462b18']],
  red: ['#b52b2b', ['#a32222', '#fbe6e5'], ['#f7a8a3', '#4a2425']],
  violet: ['#6444b5', ['#5738a3', '#eee9fa'], ['#c7b5f5', '#332a52']],
  gray: ['#55626c', ['#434f58', '#e9edf0'], ['#c5cfd6', '#2e3941']],
} as const;

function hueVariables(scheme: 'light' | 'dark'): Record<string, string> {
  const variables = Object.entries(HUES).flatMap(([hue, [fill, onLight, onDark]]) => {
    const [text, tint] = scheme === 'light' ? onLight : onDark;
    const shades = {
      filled: fill,
      'filled-hover': `color-mix(in srgb, ${fill}, black 14%)`,
      text,
      outline: text,
      light: tint,
      'light-hover': `color-mix(in srgb, ${tint}, ${text} 8%)`,
      'light-color': text,
    };
    return Object.entries(shades).map(([name, value]) => [`--mantine-color-${hue}-${name}`, value]);
  });
  return Object.fromEntries(variables);
}

export const cssVariables: CSSVariablesResolver = () => ({
  variables: {},
  light: {
    ...hueVariables('light'),
    '--mantine-color-text': gray[9],
    '--mantine-color-dimmed': gray[6],
    '--mantine-color-placeholder': '#66747e',
    '--mantine-color-anchor': 'var(--mantine-color-brand-text)',
    '--mantine-color-error': 'var(--mantine-color-red-text)',
    '--app-canvas': gray[0],
    '--app-line': gray[2],
    '--app-hover': gray[1],
    '--app-field-line': '#86939c',
  },
  dark: {
    ...hueVariables('dark'),
    '--mantine-color-placeholder': '#93a1ab',
    '--mantine-color-anchor': 'var(--mantine-color-brand-text)',
    '--mantine-color-error': 'var(--mantine-color-red-text)',
    '--app-canvas': dark[8],
    '--app-line': dark[5],
    '--app-hover': dark[6],
    '--app-field-line': '#6f7e89',
  },
});

export const theme = createTheme({
  colors: { brand, gray, dark },
  primaryColor: 'brand',
  primaryShade: 7,
  defaultRadius: 'md',
  cursorType: 'pointer',
  respectReducedMotion: true,
  fontFamily: '"Segoe UI", -apple-system, BlinkMacSystemFont, "Noto Sans", "Noto Sans Arabic", system-ui, sans-serif',
  fontSizes: { xs: '0.78rem', sm: '0.875rem', md: '0.9375rem', lg: '1.0625rem', xl: '1.25rem' },
  headings: {
    fontWeight: '650',
    sizes: {
      h1: { fontSize: '1.5rem', lineHeight: '1.25' },
      h2: { fontSize: '1.0625rem', lineHeight: '1.35' },
      h3: { fontSize: '0.9375rem', lineHeight: '1.4' },
      h4: { fontSize: '0.875rem', lineHeight: '1.4' },
    },
  },
  components: {
    Paper: { defaultProps: { radius: 'md' } },
    Card: { defaultProps: { withBorder: true, padding: 'md' } },
    Badge: { defaultProps: { variant: 'light', radius: 'sm' } },
    Tooltip: { defaultProps: { openDelay: 300, events: { hover: true, focus: true, touch: false } } },
    // Browsers send what is typed to spelling services, and offer it to the next user of the laptop.
    TextInput: { defaultProps: { autoComplete: 'off', spellCheck: false } },
    Textarea: { defaultProps: { autoComplete: 'off', spellCheck: false } },
  },
});
