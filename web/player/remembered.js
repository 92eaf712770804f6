// The user's own files, which this browser keeps from one visit to the next. Each is stored whole, as it was given,
// under the name of its setting.

const DATABASE = 'pinna';
const VERSION = 1;
const STORE = 'own-files';

/** @returns {Promise<IDBDatabase>} */
function openDatabase() {
  return new Promise((resolve, reject) => {
    const request = indexedDB.open(DATABASE, VERSION);
    request.onupgradeneeded = () => request.result.createObjectStore(STORE);
    request.onsuccess = () => resolve(request.result);
    request.onerror = () => reject(request.error);
  });
}

/**
 * @param {IDBTransactionMode} mode
 * @param {(store: IDBObjectStore) => IDBRequest} act
 * @returns {Promise<any>}
 */
async function transact(mode, act) {
  const database = await openDatabase();

  return new Promise((resolve, reject) => {
    const transaction = database.transaction(STORE, mode);
    const request = act(transaction.objectStore(STORE));
    transaction.oncomplete = () => resolve(request.result);
    transaction.onabort = () => reject(transaction.error);
    database.close();
  });
}

/**
 * Its bytes are stored, since a File may be no more than a pointer to the disk.
 * @param {string} setting
 * @param {File} file
 */
export async function remember(setting, file) {
  const record = { name: file.name, bytes: await file.arrayBuffer() };
  await transact('readwrite', (store) => store.put(record, setting));
}

/** @param {string} setting */
export const forget = (setting) => transact('readwrite', (store) => store.delete(setting));

/**
 * @param {string} setting
 * @returns {Promise<File | null>} null too if the browser refuses all storage
 */
export async function recall(setting) {
  const record = await transact('readonly', (store) => store.get(setting)).catch(() => null);
  return record ? new File([record.bytes], record.name) : null;
}
