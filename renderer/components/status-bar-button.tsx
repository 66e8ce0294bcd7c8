import { Button, type ButtonProps } from '@mantine/core';
import type { LucideIcon } from 'lucide-react';
import type { ComponentProps, ReactNode } from 'react';

type Props = ButtonProps & Omit<ComponentProps<'button'>, keyof ButtonProps> & { icon: LucideIcon };

export function StatusBarButton({ icon: Icon, ...button }: Props): ReactNode {
  return (
    <Button
      variant="subtle"
      color="gray"
      size="compact-xs"
      h={24}
      fw={500}
      leftSection={<Icon size={14} />}
      {...button}
    />
  );
}
