import { Button, type ButtonProps } from '@mantine/core';
import { useWindowEvent } from '@mantine/hooks';
import type { ReactNode } from 'react';
import classes from './review.module.css';

/** Follows keys by position, so that they work on an Arabic keyboard; a Latin layout goes by the letter it types. */
export function useKey(
  matches: (key: string) => unknown,
  press: (key: string) => void,
  { repeats = false } = {},
): void {
  useWindowEvent('keydown', (event) => {
    const isTyping =
      event.target instanceof Element && event.target.closest('input:not([type=checkbox]), textarea, select') !== null;
    if (isTyping || event.ctrlKey || event.metaKey || event.altKey || document.querySelector('[aria-modal=true]'))
      return;
    const key = /^[a-z]$/i.test(event.key) ? event.key.toUpperCase() : event.code.replace(/^(Key|Digit|Numpad)/, '');
    if (!matches(key)) return;
    event.preventDefault();
    // A key that is held down must not decide about a row of people unseen.
    if (repeats || !event.repeat) press(key);
  });
}

interface KeyButtonProps extends ButtonProps {
  letter: string;
  onPress(): void;
}

/** A button that one key also presses. */
export function KeyButton({ letter, onPress, children, ...props }: KeyButtonProps): ReactNode {
  useKey((key) => key === letter && !props.disabled, onPress);
  return (
    <Button variant="default" px="sm" flex="none" aria-keyshortcuts={letter} onClick={onPress} {...props}>
      {children}
      <kbd className={classes.key} aria-hidden>
        {letter}
      </kbd>
    </Button>
  );
}
