import { Button, Paper, Stack, Text, ThemeIcon, Title } from '@mantine/core';
import type { LucideIcon } from 'lucide-react';
import type { ReactNode } from 'react';
import { Link } from 'wouter';

interface FirstStepProps {
  icon: LucideIcon;
  title: string;
  description: string;
  href: string;
  /** The button's label. */
  action: string;
}

/** One way to get records into an empty console. */
export function FirstStep({ icon: Icon, title, description, href, action }: FirstStepProps): ReactNode {
  return (
    <Paper withBorder p="lg">
      <Stack gap="xs" align="flex-start" h="100%">
        <ThemeIcon variant="light" size={40}>
          <Icon size={22} />
        </ThemeIcon>
        <Title order={2}>{title}</Title>
        <Text c="dimmed" size="sm" flex={1}>
          {description}
        </Text>
        <Button component={Link} href={href} variant="light" mt={4}>
          {action}
        </Button>
      </Stack>
    </Paper>
  );
}
