export { codeOfMessages, findMessage, messageAround, messageOf, teardownCodeOf } from './handlers.js';
export { messages, messagesNamed, type Message, type Phase } from './messages.js';
export { executionOrderOf } from './order.js';
